"""Exported from nbs/library/02_theory/03_covariance.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest

from cmar.theory.algebra import vec
from cmar.theory.covariance import Full, Scaled, Separable


def test_a_covariance_acts_as_its_dense_form():
    rng = np.random.default_rng(0)
    row, column = (np.cov(rng.normal(size=(k, 9))) for k in (2, 3))
    full = Full(np.cov(rng.normal(size=(6, 20))), (2, 3))
    for c in [Separable(row, column), Scaled(rng.uniform(1, 3, (2, 3)), row, column), full]:
        omega, e = c.dense(), rng.normal(size=(5, 2, 3))
        root, flipped = np.linalg.cholesky(omega), vec(np.arange(6).reshape(3, 2)).astype(int)
        assert np.allclose(vec(c.colour(e)), vec(e) @ root.T) and np.allclose(
            c.whiten(c.colour(e)), e
        )
        assert np.allclose(vec(c.solve(e)) @ omega, vec(e)) and np.allclose(c.solve(c.times(e)), e)
        assert np.allclose(vec(c.variances), omega.diagonal())
        assert np.isclose(c.logdet, np.linalg.slogdet(omega)[1])
        assert np.allclose(c.transpose().dense(), omega[np.ix_(flipped, flipped)])
        rows, columns = np.array([1e8, 1e-6]), np.array([1.0, 2.0, 1e5])
        assert np.allclose(
            c.rescaled(rows, columns).whiten(e / np.outer(rows, columns)), c.whiten(e)
        )
    with pytest.raises(ValueError, match="sigma_col must be positive definite"):
        Separable(row, np.ones((3, 3)))
