"""Exported from nbs/paper/05_equilibria.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest
import sympy
from scipy import linalg

import cmar
from cmar.theory import subspace_distance, vec
from cmar.theory.equilibria import correction_terms, rank_factorization, stationary_covariance


def random_processes(count, seed=0):
    """Processes of many shapes and ranks that satisfy Assumption 1, from Section 5's design."""
    rng = np.random.default_rng(seed)
    for m, n in rng.integers(2, 6, size=(count, 2)):
        ranks = rng.integers(1, min(m, 4)), rng.integers(1, min(n, 4))
        yield cmar.Process.random((m, n), ranks, rng)


def test_equation_6_the_factorisation_recovers_the_spaces():
    for p in random_processes(60):
        adjustment, relations = rank_factorization(p.Lambda - np.eye(p.shape[0]))
        assert np.allclose(adjustment @ relations.T, p.tau @ p.gamma.T)
        assert subspace_distance(relations, p.gamma) < 1e-8
        assert subspace_distance(adjustment, p.tau) < 1e-8


def test_equation_7_holds_symbolically():
    def symbols(name, rows, columns):
        return sympy.Matrix(sympy.symarray(name, (rows, columns)))

    for m, n, r1, r2 in [(2, 2, 1, 1), (2, 3, 1, 2)]:
        t, g = symbols("tau", m, r1), symbols("gamma", m, r1)
        f, h, x = symbols("phi", n, r2), symbols("theta", n, r2), symbols("x", m, n)
        change = (sympy.eye(m) + t * g.T) * x * (sympy.eye(n) + f * h.T).T - x
        two_terms = t * g.T * x + x * h * f.T
        assert (change - two_terms - t * g.T * x * h * f.T).expand().is_zero_matrix
        assert (change - two_terms).expand() != sympy.zeros(m, n)


def test_equation_7_terms_sum_to_the_change_in_the_mar():
    rng = np.random.default_rng(0)
    for p in random_processes(60):
        x = rng.normal(size=(5, *p.shape))
        rows, columns, interaction = correction_terms(p.tau, p.gamma, p.phi, p.theta, x)
        assert np.allclose(rows + columns + interaction, p.Lambda @ x @ p.Psi.T - x)
        assert np.allclose(x + rows, p.Lambda @ x) and np.allclose(x + columns, x @ p.Psi.T)


def test_theorem_2_the_errors_follow_stable_mars():
    rng = np.random.default_rng(0)
    for drawn in random_processes(60):
        for p in (drawn, drawn.transpose()):  # the columns are the rows of the transpose
            shocks = rng.normal(size=(10, *p.shape))
            errors = p.gamma.T @ p.simulate(10, burn=0, shocks=shocks)
            core = np.eye(p.ranks[0]) + p.gamma.T @ p.tau
            assert np.allclose(errors[1:], core @ errors[:-1] @ p.Psi.T + p.gamma.T @ shocks[1:])
            radius = np.abs(linalg.eigvals(np.kron(p.Psi, core))).max()
            stable_roots = np.sort(np.abs(linalg.eigvals(p.Lambda)))[: p.ranks[0]]
            assert radius < 1 and np.isclose(radius, stable_roots[-1])


def row_error_variance(p):
    """The stationary variance of vec(gamma' X_t)."""
    transition = np.kron(p.Psi, np.eye(p.ranks[0]) + p.gamma.T @ p.tau)
    return stationary_covariance(
        transition, np.kron(p.sigma_col, p.gamma.T @ p.sigma_row @ p.gamma)
    )


def test_theorem_2_variances_settle_at_the_lyapunov_solution():
    quick = [p for p in random_processes(20) if abs(p.free_roots()[0]) < 0.9][:2]
    for drawn in [cmar.datasets.example_process(), *quick]:
        x = drawn.simulate(80, rng=0, burn=0, draws=1500)
        for p, last in [(drawn, x[:, -1]), (drawn.transpose(), x[:, -1].swapaxes(1, 2))]:
            v = row_error_variance(p)
            error = np.sqrt((np.outer(v.diagonal(), v.diagonal()) + v**2) / len(x))
            assert (np.abs(np.cov(vec(p.gamma.T @ last).T) - v) < 4.5 * error).all()
        assert x[:, -1].var(axis=0).sum() > 1.5 * x[:, 19].var(axis=0).sum()  # the levels spread


def test_stationary_covariance_agrees_with_scipy():
    rng = np.random.default_rng(0)
    for k, radius in [(1, 0.5), (3, 0.9), (6, 0.9999)]:
        a, root = rng.normal(size=(2, k, k))
        a *= radius / np.abs(linalg.eigvals(a)).max()
        expected = linalg.solve_discrete_lyapunov(a, root @ root.T)
        assert np.allclose(stationary_covariance(a, root @ root.T), expected)


def test_theorem_2_fails_without_assumption_1():
    p = cmar.datasets.example_process()
    with pytest.raises(ValueError, match="modulus 1.2"):
        row_error_variance(cmar.Process(p.tau, p.gamma, [1, 0, 0], [1, 0, -1]))
    useless = cmar.Process([-0.3, -0.3], p.gamma, p.phi, p.theta)
    assert "not semisimple" in str(cmar.theory.assumption_1(useless.Lambda, useless.Psi))
    with pytest.raises(ValueError, match="modulus 1[.]$"):
        row_error_variance(useless)


def test_equation_7_explodes_without_the_interaction():
    p = cmar.Process([-0.55, 0.55], [1, -1], [-0.55, 0.55], [1, -1])
    two_terms = np.kron(np.eye(2), p.Lambda) + np.kron(p.Psi, np.eye(2)) - np.eye(4)
    assert np.allclose(np.sort(linalg.eigvals(two_terms).real), [-1.2, -0.1, -0.1, 1])
    assert np.allclose(p.roots(), [1, -0.1, -0.1, 0.01])
