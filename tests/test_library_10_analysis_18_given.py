"""Exported from nbs/library/10_analysis/18_given.ipynb. Edit the notebook, not this file."""

import numpy as np
import pandas as pd
import pytest

import cmar
from cmar._analysis.given import read_given


def test_every_way_of_writing_a_scenario_is_the_same():
    x = cmar.datasets.load("example")
    dates = pd.period_range("2025Q1", periods=3, freq="Q")
    wanted = np.full((3, 2, 3), np.nan)
    wanted[:2, 1, 2] = 4, 5
    series = cmar.MatrixSeries(wanted, x.rows, x.columns, dates, missing="keep")
    frame = series.to_frame()[[("output", "South")]].dropna()[::-1]
    for given in (
        wanted,
        wanted[:2],
        series,
        frame,
        frame.to_timestamp(),
        {("output", "South"): [4, 5]},
    ):
        assert np.array_equal(read_given(given, x, dates), wanted, equal_nan=True)
    with pytest.raises(ValueError, match="value at 2025Q2, which is not a date of the forecast"):
        read_given(frame, x, dates[:1])
