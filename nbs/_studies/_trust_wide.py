"""The test of `by_column`, for the table of trust."""

import numpy as np
from scipy.stats import chi2

import cmar
from cmar._util.checks import Array

from ._designs import Design, Measure


def _own(x: Array, design: Design) -> cmar.results.OwnRelations:
    res = cmar.CMAR(x, design.process.ranks, 2, pool_lags="columns").fit(tol=1e-3)
    return res.by_column(progress=False)


def same_relations(rng: np.random.Generator, design: Design) -> dict[str, float]:
    """The relations are common, and the dynamics differ as they do in the real panel."""
    own = _own(design.simulate(rng), design)
    textbook = chi2.sf(own.statistic, own.df)
    return {"size": float(own.pvalue <= 0.05), "textbook": float(textbook <= 0.05)}


def slopes_differ(rng: np.random.Generator, design: Design) -> dict[str, float]:
    """The last row is half as large again as the relations allow, in every other column."""
    x = design.simulate(rng)
    x[:, -1, ::2] *= 1.5
    return {"power": float(_own(x, design).pvalue <= 0.05)}


DESIGNS = [Design("paper", 100), Design("rates 15", 120), Design("pwt", 68), Design("gvar", 163)]
MEASURES = [
    Measure("by_column", same_relations, DESIGNS, draws=250),
    Measure("by_column, slopes differ by half", slopes_differ, DESIGNS, draws=60),
]
