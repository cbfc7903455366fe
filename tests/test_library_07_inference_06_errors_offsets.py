"""Exported from nbs/library/07_inference/06_errors_offsets.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar


def test_the_mean_of_an_autoregression():
    nothing = np.empty((1, 0))
    x = 3 + cmar.Process([[-0.4]], [[1.0]], nothing, nothing).simulate(500, rng=0)
    res = cmar.CMAR(x, (1, 0), deterministic="restricted-constant").fit()
    expected = np.sqrt(res.sigma_row.iloc[0, 0] / res.nobs) / -res.tau.iloc[0, 0]
    assert abs(res.bse.gamma_offset.iloc[0, 0] / expected - 1) < 0.01
    assert abs(res.gamma_offset.iloc[0, 0] + 3) < 3 * expected
