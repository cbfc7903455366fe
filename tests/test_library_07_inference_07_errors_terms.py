"""Exported from nbs/library/07_inference/07_errors_terms.ipynb. Edit the notebook, not this file."""

import numpy as np
import statsmodels.api as sm

import cmar
from cmar._inference.errors.terms import term_errors


def test_a_stationary_vector_model_is_a_regression():
    y = np.diff(cmar.datasets.load("example").values[:, :, 0], axis=0)
    z = np.random.default_rng(0).standard_normal(len(y)) + np.roll(y[:, 0], 1)
    found = term_errors(cmar.CMAR(y, (2, 0), exog=z).fit()._estimate)
    for i in range(2):
        ols = sm.OLS(y[1:, i], np.column_stack([np.ones(len(y) - 1), z[1:], y[:-1]])).fit()
        assert np.allclose(found[:, i, 0], ols.bse[:2])
