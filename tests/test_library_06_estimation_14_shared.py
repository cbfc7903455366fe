"""Exported from nbs/library/06_estimation/14_shared.ipynb. Edit the notebook, not this file."""

import numpy as np

from cmar._estimation.sample import prepare
from cmar._estimation.shared import shared_series
from cmar._estimation.terms import Specification


def test_shared_series_are_those_that_let_the_likelihood_grow():
    m, n = 3, 8
    for k in range(2, n + 1):
        values = np.random.default_rng(0).normal(size=(100, m, n)).cumsum(axis=0)
        values[:, 0, :k] = values[:, 0, :1]
        changes, contrasts = np.diff(values, axis=0).reshape(99, -1), np.zeros((n, n))
        contrasts[:k, :k] = np.eye(k) - 1 / k
        for covariance, growing in [("separable", n), ("scaled", k)]:
            heights = []
            for small in 1e-3, 1e-4:
                spread = np.ones((m, n))
                spread[1:, :growing] = small**-0.5
                sigma = np.kron(np.eye(m), np.eye(n) - (1 - small) * contrasts)
                z = changes / spread.ravel()
                logdet = np.linalg.slogdet(sigma)[1] + 2 * np.log(spread).sum()
                heights.append(-logdet - np.sum(z @ np.linalg.inv(sigma) * z) / 99)
            for x in values, values.swapaxes(1, 2):
                cells = shared_series(prepare(x, Specification()), 0, covariance)
                assert len(cells) == (k if heights[1] > heights[0] else 0)
