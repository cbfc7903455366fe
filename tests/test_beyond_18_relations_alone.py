"""Exported from nbs/beyond/18_relations_alone.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest
from scipy.linalg import eigh
from scipy.optimize import minimize

import cmar
from cmar.theory import VECMProcess, complement, subspace_distance, vec

x = cmar.datasets.load("fuel").sel(
    ["regular", "diesel"], ["East Coast", "Midwest", "West Coast"], "1995", "2019"
)


def test_the_relations_are_stationary_under_any_stable_adjustment():
    p = cmar.datasets.example_process()
    speeds = np.array([1.5, 0.2, 1.0, 0.5, 0.3, 1.0])[:, None]
    free = VECMProcess(p.alpha * speeds, p.beta, (), p.covariance, p.gamma, p.theta)
    assert free.is_stable() and cmar.theory.kronecker_rank(free.impact + np.eye(6), (2, 3)) > 1
    paths = free.simulate(1600, rng=0, draws=200)
    growth = [
        a[:, -1].var(axis=0) / a[:, 100].var(axis=0)
        for a in (paths, p.gamma.T @ paths, paths @ p.theta)
    ]
    assert growth[0].min() > 4 and max(growth[1].max(), growth[2].max()) < 1.6


def concentrated(values):
    """The log-likelihood at order 2 with a constant: at gamma and theta, or at the best theta."""
    levels = vec(values)
    changes = np.diff(levels, axis=0)
    z = np.column_stack([changes[:-1], np.ones(len(changes) - 1)])
    both = np.hstack([changes[1:], levels[1:-1]])
    both -= z @ np.linalg.lstsq(z, both, rcond=None)[0]
    s, k = both.T @ both / len(z), levels.shape[1]
    inverse = np.linalg.inv(s)  # its diagonal blocks are the inverses of S00.1 and S11.0
    var = -np.linalg.slogdet(inverse[:k, :k] / (2 * np.pi * np.e))[1]
    given, alone = inverse[k:, k:], np.linalg.inv(s[k:, k:])

    def llf(gamma, theta=None):
        if theta is None:
            rows = np.kron(np.eye(values.shape[2]), complement(gamma))  # written for a single trend
            b = rows @ eigh(rows.T @ given @ rows, rows.T @ alone @ rows)[1][:, :1]
        else:
            b = np.kron(complement(theta), complement(gamma))
        price = np.linalg.slogdet(b.T @ given @ b)[1] - np.linalg.slogdet(b.T @ alone @ b)[1]
        return -len(z) / 2 * (var + price)

    return llf


def test_a_general_optimiser_on_the_formula_finds_the_librarys_fit():
    llf, res = concentrated(x.values), cmar.VECM(x, (1, 2), 2).fit()
    best = minimize(
        lambda v: -llf([1, v[0]], [[1, 0], [0, 1], v[1:]]),
        [-1, -1, -1],
        method="Nelder-Mead",
        tol=1e-8,
    )
    assert -best.fun == pytest.approx(res.llf, abs=1e-6)
    assert np.allclose(best.x, [res.gamma.iat[1, 0], *res.theta.iloc[2]], atol=1e-4)
    best.x.round(3)


def test_a_slope_that_differs_between_columns_is_not_absorbed():
    truth = cmar.datasets.example_process()
    stretch = np.array([[1, 1, 1.5], [1, 1, 1]])
    bent = truth.simulate(400, rng=0) * stretch
    kept, plain = cmar.VECM(bent, (1, 2)).fit(), cmar.VECM(bent, rank=5).fit()
    beta = truth.beta / vec(stretch)[:, None]
    assert subspace_distance(plain.beta, beta) < 0.02 < 0.1 < subspace_distance(kept.beta, beta)
    assert 2 * (plain.llf - kept.llf) > 30
    print(
        f"likelihood ratio {2 * (plain.llf - kept.llf):.0f} on {plain.df_model - kept.df_model} df"
    )
    print(f"largest free root {abs(kept.process.free_roots()[0]):.3f}")
