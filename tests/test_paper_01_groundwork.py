"""Exported from nbs/paper/01_groundwork.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest
from scipy import linalg

from cmar.theory.algebra import bar, complement, subspace_distance, unvec, vec


def test_vec_turns_two_sided_products_into_kronecker_products():
    rng = np.random.default_rng(0)
    for _ in range(100):
        m, n, k, q = rng.integers(1, 6, size=4)
        a, x, b = rng.normal(size=(k, m)), rng.normal(size=(7, m, n)), rng.normal(size=(q, n))
        assert np.allclose(vec(a @ x @ b.T), vec(x) @ np.kron(b, a).T)  # all 7 dates at once
        assert np.array_equal(unvec(vec(x), (m, n)), x)


def test_stacking_rows_reverses_the_kronecker_product():
    rng = np.random.default_rng(0)
    a, x, b = rng.normal(size=(2, 2)), rng.normal(size=(2, 3)), rng.normal(size=(3, 3))
    assert not np.allclose((a @ x @ b.T).ravel(), np.kron(b, a) @ x.ravel())
    assert np.allclose((a @ x @ b.T).ravel(), np.kron(a, b) @ x.ravel())


def test_rules_of_the_kronecker_product():
    rng = np.random.default_rng(0)
    for _ in range(50):
        m, n = rng.integers(2, 4, size=2)
        (a, c), (b, d) = rng.normal(size=(2, m, m)), rng.normal(size=(2, n, n))
        assert np.allclose(np.kron(b, a) @ np.kron(d, c), np.kron(b @ d, a @ c))
        assert np.allclose(
            np.kron(b + d, a + c), sum(np.kron(u, v) for u in (b, d) for v in (a, c))
        )
        assert np.allclose(linalg.inv(np.kron(b, a)).T, np.kron(linalg.inv(b).T, linalg.inv(a).T))
        assert np.linalg.matrix_rank(np.kron(b, a[:, 1:] @ c[1:])) == n * (m - 1)
        products = np.outer(linalg.eigvals(a), linalg.eigvals(b)).ravel()
        assert np.allclose(
            np.poly(products), np.poly(np.kron(b, a))
        )  # the same roots, in any order


def test_complement_and_bar_split_the_identity():
    rng = np.random.default_rng(0)
    for m in range(1, 7):
        for r in range(m + 1):
            a = rng.normal(size=(m, r))
            perp = complement(a)
            assert perp.shape == (m, m - r) and np.allclose(a.T @ perp, 0)
            assert np.allclose(perp.T @ perp, np.eye(m - r))
            assert np.allclose(bar(a), a @ np.linalg.inv(a.T @ a))
            assert np.allclose(bar(a) @ a.T + bar(perp) @ perp.T, np.eye(m))


def test_dependent_columns_are_refused():
    for function in (complement, bar):
        with pytest.raises(ValueError, match="must be linearly independent"):
            function([[1, 2], [-1, -2], [0, 0]])


def test_subspace_distance_is_the_norm_of_the_projector_difference():
    rng = np.random.default_rng(0)
    for _ in range(100):
        m = rng.integers(2, 8)
        r = rng.integers(1, m)
        a, b = rng.normal(size=(2, m, r))
        by_definition = np.linalg.norm(a @ np.linalg.pinv(a) - b @ np.linalg.pinv(b), 2)
        assert np.isclose(subspace_distance(a, b), by_definition)
        assert np.isclose(subspace_distance(a, b), np.sin(linalg.subspace_angles(a, b).max()))
        assert subspace_distance(a, a @ rng.normal(size=(r, r))) < 1e-10
