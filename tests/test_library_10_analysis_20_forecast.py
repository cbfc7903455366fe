"""Exported from nbs/library/10_analysis/20_forecast.ipynb. Edit the notebook, not this file."""

import numpy as np
import pandas as pd
import pytest

import cmar
from cmar._analysis.forecast import forecast


def test_an_interval_is_a_pair_and_a_table():
    res = cmar.CMAR(cmar.datasets.load("example"), (1, 2)).fit()
    ahead, shock = res.forecast(3, bootstrap=39), ("output", "North")
    pair = ahead.conf_int()
    assert isinstance(pair, tuple) and pair[0] is pair.lower and len(pair) == 2
    cell = pair.to_frame().loc[(pair.upper.index[1], "consumption", "South")]
    assert cell["upper"] == pair.upper[1].loc["consumption", "South"]
    assert pair.to_frame().equals(ahead.to_frame()[["lower", "upper"]])
    bands = res.irf(2, shock=shock, bootstrap=39, rng=0)
    assert bands.conf_int().to_frame().equals(bands.to_frame().loc[shock][["lower", "upper"]])
    assert "Upper ends" in bands.conf_int().to_latex()


def test_future_regressors_are_matched_by_name():
    x = cmar.datasets.load("example")
    z = pd.DataFrame(np.random.default_rng(0).normal(size=(200, 2)), x.index, ["oil", "rate"])
    res = cmar.CMAR(x[:-4], (1, 2), exog=z[:-4]).fit()
    expected = forecast(res, 4, z[-4:].to_numpy()).mean
    assert forecast(res, 4, z[-4:][["rate", "oil"]]).mean.equals(expected)
    held = forecast(res, 4, {"rate": 2, "oil": 0}).mean
    assert held.equals(forecast(res, 4, np.tile([0, 2], (4, 1))).mean)
    assert expected.index.equals(x.index[-4:])
    with pytest.raises(
        ValueError, match="'oil' and 'rate'. Pass their values from 2024Q1 to 2024Q4"
    ):
        forecast(res, 4)
    with pytest.raises(ValueError, match="exog has no line for 2024Q4"):
        forecast(res, 4, z[-5:-1])
