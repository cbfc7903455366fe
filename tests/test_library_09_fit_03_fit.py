"""Exported from nbs/library/09_fit/03_fit.ipynb. Edit the notebook, not this file."""

import numpy as np
import pandas as pd

import cmar


def test_a_fit_shows_what_it_was_given():
    x = cmar.datasets.load("example")
    oil = pd.DataFrame({"oil": np.cos(np.arange(200))}, x.index)
    res = cmar.CMAR(x, (1, 2), exog=oil).fit()
    test = res.test(gamma=[1, -1], theta_contains=[1, -1, 0], phi=["North", "Centre"])
    assert res.exog.equals(oil) and cmar.CMAR(x, (1, 2)).fit().exog is None
    assert res.restrictions == {} and set(test.restricted.restrictions) == {
        "gamma",
        "theta_contains",
        "phi",
    }
    assert np.isclose(res.test(**test.restricted.restrictions).statistic, test.statistic)
    assert "exog oil" in str(test.restricted) and "phi is zero for South" in str(test.restricted)
