"""Exported from nbs/library/06_estimation/09_weights.ipynb. Edit the notebook, not this file."""

import numpy as np

from cmar._estimation.weights import fitted_covariance, fitted_weights, state_size
from cmar.theory.covariance import Scaled


def test_the_passes_recover_a_scaled_covariance():
    truth = Scaled([[3, 1, 0.01], [1, 2, 1]], [[1, 0.9], [0.9, 1]], 0.6 + 0.4 * np.eye(3))
    s, new = truth.transpose().dense()[None], np.zeros((1, state_size("scaled", (2, 3))))
    weights, logdet, state = fitted_weights("scaled", s, 3, new)
    assert np.allclose(weights.matrix.reshape(6, 6) @ s, np.eye(6), atol=1e-5)
    assert np.allclose(fitted_covariance("scaled", s, 3, state).dense(), truth.dense(), rtol=1e-5)
    assert (
        np.isclose(logdet[0], truth.logdet)
        and fitted_weights("separable", s, 3, new)[1] > logdet + 1
    )
