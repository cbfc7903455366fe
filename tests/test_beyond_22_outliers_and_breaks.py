"""Exported from nbs/beyond/22_outliers_and_breaks.ipynb. Edit the notebook, not this file."""

import numpy as np
import pandas as pd

import cmar

x = cmar.datasets.load("fuel").sel(["regular", "diesel"], ["West Coast", "Gulf Coast"])
model = {"ranks": (0, 1), "order": 2, "deterministic": "restricted-constant"}


def test_an_impulse_zeroes_its_residual_and_is_a_dummy_in_exog():
    found = cmar.CMAR(x, **model).fit().outliers()
    res = cmar.CMAR(x, **model, impulses=found).fit()
    dummies = {str(date): 1.0 * (x.index == date) for date in found.index}
    by_hand = cmar.CMAR(x, **model, exog=dummies).fit()
    assert np.allclose(res.resid.to_frame().loc[found.index], 0) and np.isclose(
        res.llf, by_hand.llf
    )
    assert np.allclose(res.forecast(6).mean, by_hand.forecast(6, dict.fromkeys(dummies, 0)).mean)


def test_a_break_absorbs_any_shift_of_the_levels():
    M, after = np.array([[0.5, -0.2], [0.1, 0.9]]), (x.index >= "2015-03")[:, None, None]
    moved = cmar.MatrixSeries(x.values + M * after, x.rows, x.columns, x.index)
    one, other = (cmar.CMAR(y, **model, breaks="2015-03").fit() for y in (x, moved))
    assert np.isclose(one.llf, other.llf) and np.allclose(one.theta, other.theta, atol=1e-6)
    change = other.theta_shifts["step 2015-03"] - one.theta_shifts["step 2015-03"]
    assert np.allclose(change, -M @ one.theta.to_numpy(), atol=1e-5)
    assert cmar.CMAR(moved, **model, breaks="2015-04").fit().llf < other.llf - 100  # a month late


def test_a_free_step_gives_the_prices_a_drift():
    step = {"step": 1.0 * (x.index >= "2015-03")}
    free = cmar.CMAR(x, **model, exog=step).fit().forecast(120, {"step": 1}).mean.values
    restricted = cmar.CMAR(x, **model, breaks="2015-03").fit().forecast(120).mean.values
    growth = {"free step": free[-1] - free[-13], "break": restricted[-1] - restricted[-13]}
    assert np.abs(growth["break"]).max() < 1e-6 < 0.01 < np.abs(growth["free step"]).min()
    pd.DataFrame({name: 100 * g[:, 0] for name, g in growth.items()}, x.rows).round(2)
