"""Exported from nbs/paper/09_reduced_rank.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest
from scipy.linalg import eigh
from statsmodels.tsa.vector_ar.vecm import VECM

import cmar
from cmar._estimation.rrr import reduced_rank
from cmar.theory import subspace_distance

south = cmar.datasets.load("typical").values[:, :, 2].T
change = np.diff(south)
y, x, z = change[:, 1:], south[:, 1:-1], change[:, :-1]


def five_steps(y, x, z, rank):
    """Appendix B, line by line."""

    def regress(a, b):
        return np.linalg.lstsq(b.T, a.T, rcond=None)[0].T

    r0, r1 = y - regress(y, z) @ z, x - regress(x, z) @ z  # 1
    s00, s01, s11 = (a @ b.T / y.shape[1] for a, b in [(r0, r0), (r0, r1), (r1, r1)])  # 2
    roots, vectors = eigh(s01.T @ np.linalg.solve(s00, s01), s11)  # 3
    beta = vectors[:, ::-1][:, :rank]  # scaled so that beta' S11 beta = I
    alpha = s01 @ beta  # 4
    psi = regress(y - alpha @ beta.T @ x, z)  # 5
    return alpha, beta, psi, s00 - alpha @ alpha.T, roots[::-1]


def moments(*blocks):
    """The mean products of the variables, which are stacked in rows."""
    data = np.vstack(blocks)
    return data @ data.T / data.shape[1]


def test_appendix_b_the_fast_route_takes_the_five_steps():
    rng = np.random.default_rng(0)
    for _ in range(100):
        size, extra, free = rng.integers(1, 6), rng.integers(0, 2), rng.integers(1, 4)
        rank, total = rng.integers(0, size + 1), free + 2 * size + extra
        data = (np.eye(total) + rng.normal(size=(total, total)) / 4) @ rng.normal(size=(total, 60))
        z_, x_, y_ = np.split(data, [free, total - size])
        alpha_, beta_, psi_, sigma_, roots_ = five_steps(y_, x_, z_, rank)
        fit = reduced_rank(moments(data), free, size, rank)
        assert np.allclose(fit.alpha @ fit.beta.T, alpha_ @ beta_.T)
        assert np.allclose(fit.psi, psi_) and np.allclose(fit.sigma, sigma_)
        assert np.allclose(fit.eigenvalues, roots_)


def test_appendix_b_agrees_with_statsmodels():
    theirs = VECM(south.T, k_ar_diff=1, coint_rank=1, deterministic="n").fit()
    ours = reduced_rank(moments(z, x, y), free=2, size=2, rank=1)
    assert np.allclose(ours.alpha @ ours.beta.T, theirs.alpha @ theirs.beta.T)
    assert np.allclose(ours.psi, theirs.gamma) and np.allclose(ours.sigma, theirs.sigma_u)


def test_appendix_b_does_not_depend_on_units_but_truncation_does():
    def relations(units):
        y_, x_, z_ = (np.diag(units) @ a for a in (y, x, z))
        full, one = (reduced_rank(moments(z_, x_, y_), 2, 2, rank) for rank in (2, 1))
        truncated = np.linalg.svd(full.alpha @ full.beta.T)[2][:1].T
        return np.diag(units) @ one.beta, np.diag(units) @ truncated

    before, after = relations([1, 1]), relations([1, 100])
    assert subspace_distance(before[0], after[0]) < 1e-10
    assert subspace_distance(before[1], after[1]) > 1e-3


def test_appendix_b_needs_regressors_that_are_not_collinear():
    twice = np.vstack([x[:1], x[:1]])
    s = moments(z, twice, y)
    assert np.linalg.matrix_rank(s) == len(s) - 1
    with pytest.raises(ValueError, match="collinear"):
        cmar.CMAR(np.vstack([south[0], south[0]]).T, ranks=(1, 0))
