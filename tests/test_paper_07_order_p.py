"""Exported from nbs/paper/07_order_p.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest
from scipy import linalg

import cmar
from cmar import Process
from cmar.theory import assumption_1, kronecker_rank, mar_step, stationary_covariance, vec
from cmar.theory.order_p import (
    companion_matrix,
    to_error_correction,
    to_levels,
)


def test_lemma_2_one_proportional_side_is_enough():
    rng = np.random.default_rng(0)
    for _ in range(60):
        m, n, p = rng.integers(2, 5, size=3)
        a, b = rng.normal(size=(p, n, n)), rng.normal(size=(p, m, m))
        weights = rng.normal(size=(p, 1, 1))
        assert kronecker_rank(sum(map(np.kron, weights * a[0], b)), (m, n)) == 1
        assert kronecker_rank(sum(map(np.kron, a, weights * b[0])), (m, n)) == 1
        assert kronecker_rank(sum(map(np.kron, a, b)), (m, n)) == p


def test_lemma_3_bounds_the_roots_of_the_sum():
    rng = np.random.default_rng(0)
    for _ in range(60):
        m, n, p = rng.integers(2, 5, size=3)
        first, second = (rng.normal(size=(k, k)) for k in (n, m))
        first, second = (z / np.abs(linalg.eigvals(z)).max() for z in (first, second))
        a, b = np.c_[np.ones(2), rng.normal(size=(2, p - 1))]
        for excess in (0.8, 1.0, 1.1):
            bounded = second * excess / abs(a @ b)
            total = sum(np.kron(a[i] * first, b[i] * bounded) for i in range(p))
            assert np.isclose(np.abs(linalg.eigvals(total)).max(), excess)


def path_in_levels(lambdas, psis, initial, shocks):
    """Run equation (12) directly."""
    path = list(initial)
    for shock in shocks:
        path.append(mar_step(lambdas, psis, path[-len(initial) :]) + shock)
    return np.array(path[len(initial) :])


def weighted(process, weights):
    """The (lambdas, psis) that apply a first-order process to a weighted average of the past."""
    return [w * process.Lambda for w in weights], [process.Psi for _ in weights]


def test_theorem_4_both_forms_give_the_same_path():
    rng = np.random.default_rng(0)
    for _ in range(40):
        m, n, p = rng.integers(2, 5, size=3)
        base = Process.random((m, n), (rng.integers(1, m), rng.integers(1, n)), rng)
        lambdas, psis = weighted(base, rng.dirichlet(np.ones(p)))
        scales = rng.normal(size=(p, 1, 1))
        lambdas, psis = lambdas * scales, psis / scales
        process = Process(*to_error_correction(lambdas, psis))
        assert process.ranks == base.ranks and np.allclose(process.impact, base.impact)
        initial, shocks = rng.normal(size=(p, m, n)), rng.normal(size=(20, m, n))
        expected = path_in_levels(lambdas, psis, initial, shocks)
        assert np.allclose(process.simulate(20, burn=0, initial=initial, shocks=shocks), expected)


def test_theorem_4_needs_only_one_proportional_side():
    p = cmar.datasets.example_process()
    second = np.array([[0.2, 0.1], [0.0, -0.1]])
    process = Process.from_mar([p.Lambda - second, second], [p.Psi, p.Psi])
    assert process.ranks == (1, 2) and np.allclose(process.impact, p.impact)
    with pytest.raises(ValueError, match="lags 1 to 2 has Kronecker rank 2"):
        to_error_correction([p.Lambda - second, second], [p.Psi, np.eye(3)])


def test_theorem_4_conditions_do_not_give_an_i1_process():
    p = cmar.datasets.example_process()
    assert Process.from_mar([0.35 * p.Lambda, 0.15 * p.Lambda], [p.Psi, p.Psi]).n_trends == 0
    for weights, reason in [((3, -2), "an explosive root, 2"), ((2, -1), "integrated of order 2")]:
        with pytest.raises(ValueError, match=reason):
            Process.from_mar(*weighted(p, weights))
        process = Process.from_mar(*weighted(p, weights), check=False)  # the form itself exists
        assert assumption_1(process.Lambda, process.Psi)
        dense = companion_matrix([w * np.kron(p.Psi, p.Lambda) for w in weights])
        assert np.isclose(np.abs(linalg.eigvals(dense)).max(), -weights[1])


def test_theorem_4_gives_an_i1_process_with_positive_weights():
    rng = np.random.default_rng(1)
    for _ in range(60):
        m, n, p = rng.integers(2, 5, size=3)
        base = Process.random((m, n), (rng.integers(1, m), rng.integers(1, n)), rng)
        levels = [w * np.kron(base.Psi, base.Lambda) for w in rng.dirichlet(np.ones(p))]
        roots = linalg.eigvals(companion_matrix(levels))
        unit = np.abs(roots - 1) < 1e-7
        assert unit.sum() == base.n_trends and np.abs(roots[~unit]).max() < 1


def test_theorem_4_the_way_back_recovers_the_lags():
    rng = np.random.default_rng(0)
    for _ in range(40):
        m, n, p = rng.integers(1, 5, size=3)
        base = Process.random((m, n), (rng.integers(m), rng.integers(n)), rng)
        lambdas, psis = weighted(base, rng.dirichlet(np.ones(p)))
        process = Process.from_mar(lambdas, psis)
        back = to_levels(process.Lambda, process.Psi, process.short_run)
        assert np.allclose(list(map(np.kron, back[1], back[0])), list(map(np.kron, psis, lambdas)))


def test_equation_11_with_free_pairs_is_no_mar_in_levels():
    rng = np.random.default_rng(0)
    for shape, order in [((2, 3), 2), ((3, 3), 3), ((4, 2), 4)]:
        process = Process.random(shape, (1, 1), rng, order=order)
        assert [kronecker_rank(a, shape) for a in process.var_coefficients()] == [2] * (
            order - 1
        ) + [1]
        with pytest.raises(ValueError, match="no MAR in levels: the coefficient of lag 1"):
            process.to_mar()


def test_theorem_2_extends_to_order_p_if_the_free_roots_are_stable():
    base = cmar.datasets.example_process()
    pair = [[0.5, 0.2], [-0.3, 0.4]], [[0.6, 0, 0.2], [0.1, 0.5, 0], [-0.2, 0.3, 0.4]]
    p = Process(base.tau, base.gamma, base.phi, base.theta, [pair])
    lift = np.vstack([p.beta.T, np.eye(6)])  # how a change in x moves the state
    transition = lift @ np.hstack([p.alpha, np.kron(pair[1], pair[0])]) + np.diag([1] * 5 + [0] * 6)
    state = stationary_covariance(transition, lift @ lift.T)[:5, :5]
    x = p.simulate(1, rng=0, draws=2000)[:, 0]
    for errors in vec(p.gamma.T @ x), vec(x @ p.theta):
        weights = linalg.lstsq(vec(x) @ p.beta, errors)[0]
        assert np.allclose(
            vec(x) @ p.beta @ weights, errors
        )  # each error is a combination of beta' x
        ratio = errors.var(axis=0) / np.diag(weights.T @ state @ weights)
        assert np.abs(ratio - 1).max() < 4 * np.sqrt(2 / 2000)


def test_assumption_1_is_not_necessary_at_order_2():
    base = cmar.datasets.example_process()
    steadied = Process(
        [-1.1, 1.1], base.gamma, base.phi, base.theta, [(0.3 * np.eye(2), np.eye(3))]
    )
    assert "explosive root, -1.2" in str(assumption_1(steadied.Lambda, steadied.Psi))
    assert steadied.is_stable()


def test_granger_matrix_at_order_p_is_the_limit_of_the_responses():
    rng = np.random.default_rng(0)
    for shape, ranks, splits in [
        ((2, 3), (1, 1), True),
        ((3, 3), (1, 1), False),
        ((4, 3), (2, 0), False),
    ]:
        for order in (2, 3):
            p, k = Process.random(shape, ranks, rng, order=order), shape[0] * shape[1]
            limit = np.linalg.matrix_power(p.companion(), 2**20)[:k, :k]
            assert np.allclose(p.long_run_impact(), limit, atol=1e-5)
            assert (kronecker_rank(p.long_run_impact(), shape) == 1) == splits
