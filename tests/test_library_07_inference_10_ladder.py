"""Exported from nbs/library/07_inference/10_ladder.ipynb. Edit the notebook, not this file."""

import cmar
from cmar._inference.ladder import LINES, Line, ladder


def test_the_degrees_of_freedom_of_the_papers_shape():
    fit = cmar.CMAR(cmar.datasets.load("example"), (1, 1), 2).fit()._estimate
    rungs = dict(ladder(fit, fit))
    assert [Line(rungs[a], rungs[b]).df for a, b in LINES.values()] == [2, 11, 43, 5]
