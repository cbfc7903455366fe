"""Exported from nbs/library/07_inference/11_covariance_tests.ipynb. Edit the notebook, not this file."""

import numpy as np

from cmar._inference.covariance_tests import (
    BLOCKS,
    covariance_test,
    scales_test,
    sign_test,
)
from cmar.theory import Full, Scaled


def test_blocks_that_resemble_their_neighbours_keep_the_size():
    noise = np.random.default_rng(0).standard_normal((1000, BLOCKS + 1, 20))
    rejected = np.mean([sign_test(e[1:] + 0.7 * e[:-1]).pvalue <= 0.05 for e in noise])
    assert rejected < 0.05 + 3 * np.sqrt(0.05 * 0.95 / 1000)


def test_one_noisy_cell_is_found_and_a_noisy_row_is_not():
    shocks = np.random.default_rng(0).standard_normal((200, 2, 3))
    assert np.isclose(scales_test(shocks * [[5], [1]]).observed, scales_test(shocks).observed)
    assert scales_test(shocks * [[2, 1, 1], [1, 1, 1]]).pvalue < 0.01 < scales_test(shocks).pvalue


def test_a_row_with_correlations_of_its_own_is_found_with_more_series_than_dates():
    rng = np.random.default_rng(0)
    shocks, white = (
        rng.standard_normal((60, 4, 18)),
        Scaled(np.ones((4, 18)), np.eye(4), np.eye(18)),
    )
    assert covariance_test(shocks, white).pvalue > 0.01
    shocks[:, 0] = 0.7 * shocks[:, 0] + 0.7 * rng.standard_normal((60, 1))
    assert covariance_test(shocks, white).pvalue < 0.01


def test_what_the_scaled_covariance_can_absorb_is_no_departure():
    def departure(truth, fitted):
        exact = np.linalg.cholesky(truth.dense()).T.reshape(6, 3, 2).swapaxes(1, 2)
        return covariance_test(np.tile(exact, (BLOCKS, 1, 1)), fitted).observed

    row, column, step = np.array([[1, 0.6], [0.6, 1]]), 0.5 + 0.5 * np.eye(3), 1e-3
    fitted = Scaled([[1, 2, 3], [2, 1, 1]], row, column)
    near = Scaled(fitted.deviations + step * np.eye(2, 3), row + step, column + step * np.eye(3))
    other = Full(fitted.dense() + step * np.eye(6)[::-1], (2, 3))
    assert departure(near, fitted) < 1e-4 * departure(other, fitted)
