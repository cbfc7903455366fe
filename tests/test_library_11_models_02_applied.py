"""Exported from nbs/library/11_models/02_applied.ipynb. Edit the notebook, not this file."""

import numpy as np
import pandas as pd
import pytest

import cmar


def test_every_term_keeps_its_calendar():
    x, t = cmar.datasets.load("example"), np.arange(200)
    z = pd.DataFrame({"oil": np.cos(t), "tax": np.sqrt(t)}, x.index)
    given = {"exog": z[["oil"]], "restricted_exog": z[["tax"]]}
    dated = {"impulses": ["1980Q2", "2005Q1"], "breaks": "1995Q3"}
    res = cmar.CMAR(x[:160], (1, 2), 2, "restricted-trend", 4, **given, **dated).fit()
    assert np.isclose(res.apply(x[:160], **given).llf, res.llf, rtol=1e-10)
    for start in (3, 81, 83, 117):
        part = res.apply(x[start:160].sel(columns=["South", "North", "Centre"]), **given)
        assert np.allclose(part.resid.values, res.resid.values[start:])
        assert np.allclose(
            part.forecast(5, **given).mean.values, res.forecast(5, **given).mean.values
        )
    assert np.allclose(res.apply(res.forecast(30, **given).mean[13:], **given).resid.values, 0)
    assert part.gamma.equals(res.gamma) and part.bse.tau.equals(res.bse.tau)
    with pytest.raises(ValueError, match="x has no dates"):
        res.apply(x.values[100:], **given)
    with pytest.raises(AttributeError, match=r"Use \.source\.test"):
        part.test(gamma=[1, -1])
