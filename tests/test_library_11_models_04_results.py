"""Exported from nbs/library/11_models/04_results.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar


def test_normalising_solves_for_the_named_series_and_keeps_the_model():
    res = cmar.CMAR(cmar.datasets.load("example"), (1, 2)).fit()
    other = res.normalize(rows=["output"], columns=["South", "North"])
    assert other.gamma.loc["output"].item() == 1 and res.gamma.loc["consumption"].item() == 1
    assert np.array_equal(other.theta.loc[["South", "North"]], np.eye(2))
    assert np.allclose(other.process.impact, res.process.impact) and other.llf == res.llf
    other.theta.round(3)
