"""Exported from nbs/library/02_theory/06_vecm.ipynb. Edit the notebook, not this file."""

import pickle

import numpy as np
import pytest

from cmar.theory import Process
from cmar.theory.vecm import VECMProcess


def test_a_cmar_written_as_a_vecm_is_the_same_process():
    rows, columns = np.array([1e6, 0.1]), np.array([2.0, 1e-5, 1.0])
    for order, ranks in [(1, (1, 1)), (3, (1, 2)), (2, (0, 0)), (1, (2, 3))]:
        p = Process.random((2, 3), ranks, rng=0, order=order)
        q = VECMProcess(p.alpha, p.beta, p.lag_coefficients(), p.covariance, p.gamma, p.theta)
        q = pickle.loads(pickle.dumps(q))
        assert np.allclose(np.poly(p.roots()), np.poly(q.roots())) and q.ranks == ranks
        a, b = (k.rescaled(rows, columns).transpose().simulate(9, rng=0) for k in (p, q))
        assert np.allclose(a, b, atol=0)
    p = Process.random((2, 3), (1, 1), rng=0)
    with pytest.raises(ValueError, match="must span the same space"):
        VECMProcess(p.alpha, p.beta, (), p.covariance, p.gamma + 1, p.theta)
