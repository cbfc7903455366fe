"""Exported from nbs/library/10_analysis/23_responses.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest

import cmar
from cmar._analysis.responses import irf


def test_a_shock_is_found_by_its_labels():
    res = cmar.CMAR(cmar.datasets.load("example"), (1, 2)).fit()
    every, one = (irf(res, 4, "unit", shock=k, bootstrap=0) for k in (None, ("output", "Centre")))
    assert np.allclose(every.sel(("output", "Centre")), one.sel())
    assert one.sel()[0].stack().idxmax() == ("output", "Centre")
    assert every.to_frame().loc[("output", "Centre", 0, "output", "Centre"), "value"] == 1
    with pytest.raises(ValueError, match="one of the 1 computed"):
        one.sel(("output", "North"))
    with pytest.raises(ValueError, match="leave out bootstrap=0"):
        one.conf_int()


def test_a_response_to_a_regressor_is_a_difference_of_forecasts():
    x, (oil, tax) = cmar.datasets.load("example"), np.random.default_rng(0).normal(size=(2, 200))
    for model in (cmar.CMAR, cmar.VECM):
        fit = model(
            x, (1, 2), 2, seasons=4, exog={"oil": oil}, restricted_exog={"tax": tax.cumsum()}
        ).fit()
        base = fit.forecast(4, {"oil": 0, "tax": 0}).mean.values
        for name, future in [
            ("oil", {"oil": [1, 0, 0, 0], "tax": 0}),
            ("tax", {"oil": 0, "tax": 1}),
        ]:
            assert np.allclose(
                fit.irf(3, shock=name).sel(), fit.forecast(4, future).mean.values - base
            )
