"""Exported from nbs/library/10_analysis/05_views.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._analysis.views import by_cell, left_out


def test_a_printout_spans_the_dates_and_counts_the_cells():
    wide = cmar.MatrixSeries(np.zeros((12, 5, 7)))
    assert by_cell(wide).shape == (30, 5) and "30 of 35" in left_out(35) and left_out(30) == ""
    assert [list(by_cell(wide[:k])) for k in (1, 3, 12)] == [
        ["0"],
        ["0", "1", "2"],
        ["0", "2", "5", "8", "11"],
    ]
