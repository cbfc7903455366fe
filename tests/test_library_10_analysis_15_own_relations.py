"""Exported from nbs/library/10_analysis/15_own_relations.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._analysis.own_relations import by_column


def test_each_line_is_that_columns_own_vecm():
    x = cmar.datasets.load("example")
    own = by_column(cmar.CMAR(x, (1, 2), 2, "restricted-constant").fit(), bootstrap=0)
    for label in x.columns:
        alone = (
            cmar.VECM(x.sel(columns=[label]), None, 2, "restricted-constant", rank=1).fit().process
        )
        assert np.allclose(own.relations.loc[label], alone.beta)
        assert np.allclose(own.adjustment.loc[label], alone.alpha)
        line = [alone.beta[1, 0], -(alone.beta.T @ alone.alpha).item()]
        assert np.allclose(own.table.loc[label].iloc[:2], line)
