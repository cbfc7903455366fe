"""Exported from nbs/library/06_estimation/25_departure.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.departure import (
    FreeRegression,
    departed,
    departure_of,
)
from cmar.theory.algebra import complement, vec


def test_without_a_ridge_it_is_the_free_vecm():
    x = cmar.datasets.load("example")
    for terms in "constant", "restricted-trend":
        res = cmar.CMAR(x, (1, 2), order=2, deterministic=terms).fit()
        regression = FreeRegression.of(res._estimate)
        found = departed(regression, departure_of(regression, 0.0, res._estimate.residuals))
        levels, changes = x.vec().values[..., 0], np.diff(x.vec().values[..., 0], axis=0)
        errors = levels[1:-1] @ res.beta.to_numpy()
        for shift in res.beta_shifts.values():
            errors = errors + np.outer(np.arange(3, 201), shift)
        regressors = np.column_stack([errors, changes[:-1], np.ones(198)])
        left = changes[1:] - regressors @ np.linalg.lstsq(regressors, changes[1:], rcond=None)[0]
        assert np.allclose(vec(found.residuals), left, atol=1e-8)
        assert not np.allclose(vec(res._estimate.residuals), left, atol=1e-2)


def test_a_row_that_does_not_adjust_still_does_not():
    res = cmar.CMAR(cmar.datasets.load("example"), (1, 2), order=2).fit()
    null = res.test(tau="consumption", phi=["North", "Centre"], bootstrap=0).restricted._estimate
    regression = FreeRegression.of(null)
    impact = departed(regression, departure_of(regression, 0.01, null.residuals)).process.impact
    row_gap = np.kron(complement(null.process.theta), np.eye(2))  # leaves X theta as it is
    column_gap = np.kron(np.eye(3), complement(null.process.gamma))
    assert np.abs(impact[1::2] @ row_gap).max() < 1e-8 < np.abs(impact[::2] @ row_gap).max()
    assert np.abs(impact[4:] @ column_gap).max() < 1e-8
    assert np.abs(impact - null.process.impact).max() > 0.01
