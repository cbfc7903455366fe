"""Exported from nbs/library/07_inference/09_errors_covariance.ipynb. Edit the notebook, not this file."""

import numpy as np
import statsmodels.api as sm

import cmar


def test_the_mean_of_an_autoregression():
    nothing = np.empty((1, 0))
    x = 3 + cmar.Process([[-0.4]], [[1.0]], nothing, nothing).simulate(500, rng=0)
    res = cmar.CMAR(x, (1, 0), deterministic="restricted-constant").fit()
    expected = np.sqrt(res.sigma_row.iloc[0, 0] / res.nobs) / -res.tau.iloc[0, 0]
    assert abs(res.standard_errors(kind="model").gamma_offset.iloc[0, 0] / expected - 1) < 0.01
    assert abs(res.gamma_offset.iloc[0, 0] + 3) < 3 * expected


def test_a_stationary_vector_model_is_a_regression():
    y = np.diff(cmar.datasets.load("example").values[:, :, 0], axis=0)
    z = np.random.default_rng(0).standard_normal(len(y)) + np.roll(y[:, 0], 1)
    found = np.array(
        list(cmar.CMAR(y, (2, 0), exog=z).fit().standard_errors(kind="model").coefficients.values())
    )
    for i in range(2):
        ols = sm.OLS(y[1:, i], np.column_stack([np.ones(len(y) - 1), z[1:], y[:-1]])).fit()
        assert np.allclose(found[:, i, 0], ols.bse[:2])
