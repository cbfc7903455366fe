"""Exported from nbs/paper/08_mecm.ipynb. Edit the notebook, not this file."""

import numpy as np
from scipy import linalg

import cmar
from cmar.theory import complement, kronecker_rank, stationary_covariance, vec
from cmar.theory.mecm import MECMProcess, assumption_2


def random_mecms(count, seed=0):
    """I(1) MECMs of many shapes, with 0 < r1 < m and 0 < r2 < n."""
    rng = np.random.default_rng(seed)
    for m, n in rng.integers(2, 6, size=(count, 2)):
        yield MECMProcess.random((m, n), (rng.integers(1, m), rng.integers(1, n)), rng)


def test_equation_14_is_the_vector_form_of_the_mecm():
    rng = np.random.default_rng(0)
    for p in random_mecms(60):
        x = rng.normal(size=p.shape)
        assert np.allclose(vec(p.step([x]) - x), p.alpha @ p.beta.T @ vec(x))
        assert np.linalg.matrix_rank(p.impact) == p.rank == p.ranks[0] * p.ranks[1]


def test_assumption_2_agrees_with_the_dense_roots():
    rng, verdicts = np.random.default_rng(0), []
    for _ in range(200):
        m, n = rng.integers(2, 5, size=2)
        t, g = rng.normal(size=(2, m, rng.integers(1, m)))
        f, h = rng.normal(size=(2, n, rng.integers(1, n))) / 2
        roots = 1 + linalg.eigvals(np.kron(f @ h.T, t @ g.T))
        verdicts.append(assumption_2(t, g, f, h).holds)
        assert verdicts[-1] == (np.abs(roots[np.abs(roots - 1) > 1e-8]) < 1).all()
    assert 20 < sum(verdicts) < 180


def test_lemma_4_the_levels_coefficient_has_kronecker_rank_two():
    for p in random_mecms(100):
        assert kronecker_rank(p.impact, p.shape) == 1
        assert kronecker_rank(np.eye(len(p.impact)) + p.impact, p.shape) == 2


def test_lemma_4_fails_when_a_factor_is_a_multiple_of_the_identity():
    t, g, none = [-0.3, 0.1], [1, -1], np.empty((3, 0))
    edge = MECMProcess(t, g, np.eye(3), np.eye(3))
    assert assumption_2(t, g, np.eye(3), np.eye(3))
    assert kronecker_rank(np.eye(6) + edge.impact, (2, 3)) == 1
    assert np.allclose(edge.simulate(50, rng=0), cmar.Process(t, g, none, none).simulate(50, rng=0))


def test_theorem_5_the_one_sided_errors_keep_trends():
    for p in random_mecms(60):
        (m, n), (r1, r2) = p.shape, p.ranks
        limit = np.linalg.matrix_power(np.eye(m * n) + p.impact, 512)
        assert np.allclose(limit, p.long_run_impact())
        picks = np.kron(np.eye(n), p.gamma), np.kron(p.theta, np.eye(m)), np.kron(p.theta, p.gamma)
        trends = [np.linalg.matrix_rank(b.T @ limit, tol=1e-7) for b in picks]
        assert trends == [r1 * (n - r2), r2 * (m - r1), 0]


def test_theorem_5_one_sided_variances_grow_and_the_two_sided_one_settles():
    for p in random_mecms(3):
        x = p.simulate(60, rng=0, burn=0, draws=1000)
        tolerance = 4.5 * np.sqrt(2 / len(x))
        for left, right in [(p.gamma, complement(p.phi)), (complement(p.tau), p.theta)]:
            one_step = np.outer((left**2).sum(axis=0), (right**2).sum(axis=0))
            for t in (15, 60):
                assert np.allclose(
                    (left.T @ x[:, t - 1] @ right).var(axis=0), t * one_step, tolerance
                )
        settled = stationary_covariance(np.eye(p.rank) + p.beta.T @ p.alpha, p.beta.T @ p.beta)
        assert np.allclose((vec(x[:, -1]) @ p.beta).var(axis=0), settled.diagonal(), tolerance)


def test_theorem_5_fails_under_assumption_2_as_printed():
    p = MECMProcess([1, 1], [1, -1], [-0.5, 0], [1, -1])
    for z in (-2.0, 0.3, 5.0):
        assert np.isclose(linalg.det((1 - z) * np.eye(4) - z * p.impact), (1 - z) ** 4)
    effect = (
        p.simulate(200, burn=0, initial=[[1, 0], [0, 0]], shocks=np.zeros((200, 2, 2))) @ p.theta
    )
    assert np.allclose(effect[:, 1, 0], -0.5 * np.arange(1, 201))
    assert "more unit roots" in str(assumption_2(p.tau, p.gamma, p.phi, p.theta))
