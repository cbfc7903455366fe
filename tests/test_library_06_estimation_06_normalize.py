"""Exported from nbs/library/06_estimation/06_normalize.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.normalize import can_pivot, normalized, pivots_of
from cmar.theory import MECMProcess, Process


def test_normalising_keeps_the_model_and_forgets_the_representative():
    rng = np.random.default_rng(0)
    for kind, ranks in [(Process, (2, 1)), (Process, (0, 2)), (MECMProcess, (2, 2))] * 5:
        p = kind.random((4, 3), ranks, rng, order=2)
        q, (left, right) = rng.normal(size=(ranks[0], ranks[0])), p.short_run[0]
        sides = p.tau @ q.T, p.gamma @ np.linalg.inv(q), p.phi, p.theta
        other = kind(*sides, [(-3 * left, right / -3)], 7 * p.sigma_row, p.sigma_col / 7)
        one, two = normalized(p, pivots_of(p)), normalized(other, pivots_of(other))
        assert np.allclose(one.companion(), p.companion()) and np.allclose(one.sigma, p.sigma)
        for name in ("tau", "gamma", "phi", "theta", "sigma_row"):
            assert np.allclose(getattr(one, name), getattr(two, name))
        assert np.allclose(one.short_run[0][0], two.short_run[0][0])


def test_a_series_outside_the_relations_is_never_a_pivot():
    p = cmar.Process([0, -0.3, 0.1], [0, 1, -1], np.empty((2, 0)), np.empty((2, 0)))
    assert pivots_of(p) == ((1,), ()) and not can_pivot(p.gamma, p.sigma_row, [0])
    res = cmar.CMAR(p.simulate(2000, rng=0), (1, 0)).fit()
    assert np.allclose(res.gamma.to_numpy().ravel(), [0, 1, -1], atol=0.02)
