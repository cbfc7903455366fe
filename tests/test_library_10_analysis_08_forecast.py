"""Exported from nbs/library/10_analysis/08_forecast.ipynb. Edit the notebook, not this file."""

import numpy as np
import pandas as pd
import pytest

import cmar
from cmar._analysis.forecast import forecast


def test_future_regressors_are_matched_by_name():
    x = cmar.datasets.load("example")
    z = pd.DataFrame(np.random.default_rng(0).normal(size=(200, 2)), x.index, ["oil", "rate"])
    res = cmar.CMAR(x[:-4], (1, 2), exog=z[:-4]).fit()
    expected = forecast(res, 4, z[-4:].to_numpy()).mean
    assert forecast(res, 4, z[-4:][["rate", "oil"]]).mean.equals(expected)
    assert expected.index.equals(x.index[-4:])
    with pytest.raises(
        ValueError, match="'oil' and 'rate'. Pass their values from 2024Q1 to 2024Q4"
    ):
        forecast(res, 4)
    with pytest.raises(ValueError, match="exog is dated 2023Q4 where the series is dated 2024Q1"):
        forecast(res, 4, z[-5:-1])
