"""Exported from nbs/library/10_analysis/28_patterns.ipynb. Edit the notebook, not this file."""

import numpy as np
import pandas as pd
import pytest

import cmar
from cmar._analysis.patterns import _side_of, read_pattern


def test_labels_decide_the_side():
    x = cmar.datasets.load("example")
    assert _side_of(["South", "North", "Centre"], x, "order") == ("column", [2, 0, 1])
    assert _side_of([("output", None), ("consumption", None)], x, "order")[1] == [1, 3, 5, 0, 2, 4]
    with pytest.raises(ValueError, match="every row. Add 'consumption'"):
        _side_of(["output"], x, "order")


def test_a_frame_is_matched_by_label():
    x = cmar.datasets.load("example")
    frame = pd.DataFrame(
        {"supply": [np.nan, np.nan], "demand": [0, np.nan]}, ["output", "consumption"]
    )
    pattern = read_pattern(x, None, frame, None)
    assert pattern.zeros.impact.tolist() == [[False, False], [False, True]]
    assert list(pattern.shocks) == ["supply", "demand"] and pattern.side == "row"
