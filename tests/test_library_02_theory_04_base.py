"""Exported from nbs/library/02_theory/04_base.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest

from cmar.theory import MECMProcess, Process, vec


def test_roots_are_the_companion_eigenvalues():
    rng = np.random.default_rng(0)
    for model in (Process, MECMProcess):
        for ranks, order in [((1, 1), 1), ((2, 1), 2), ((0, 2), 1), ((3, 2), 3), ((0, 0), 2)]:
            process = model.random((3, 2), ranks, rng, order=order)
            assert np.allclose(np.poly(process.roots()), np.poly(process.companion()))
            assert (np.diff(np.abs(process.roots())) <= 0).all() and process.is_stable()


def test_shocks_have_the_separable_covariance():
    walk = Process(*[np.empty((2, 0))] * 4, (), [[1, 0.6], [0.6, 4]], [[2, -0.5], [-0.5, 1]])
    first = walk.simulate(1, rng=0, burn=0, draws=20_000)[:, 0].reshape(-1, 4, order="F")
    variances = walk.sigma.diagonal()
    error = np.sqrt((np.outer(variances, variances) + walk.sigma**2) / len(first))
    assert (np.abs(np.cov(first.T) - walk.sigma) < 4 * error).all()
    with pytest.raises(ValueError, match="Pass burn=0"):
        walk.simulate(5, shocks=np.zeros((5, 2, 2)))


def test_stationary_combinations_span_beta_in_any_units():
    rows, columns = np.array([1e3, 0.1, 1.0]), np.array([2.0, 50.0])
    for model in (Process, MECMProcess):
        process = model.random((3, 2), (2, 1), 0, order=2)
        listed = np.hstack([np.kron(b, a) for a, b in process.stationary().values()])
        assert np.linalg.matrix_rank(np.hstack([listed, process.beta])) == process.rank
        assert np.linalg.matrix_rank(listed) == process.rank
        x = process.rescaled(rows, columns).simulate(9, rng=0) * np.outer(rows, columns)
        assert np.allclose(vec(x), vec(process.simulate(9, rng=0)))
