"""Exported from nbs/paper/12_restricted_regression.ipynb. Edit the notebook, not this file."""

import numpy as np
from scipy.optimize import minimize

import cmar
from cmar._estimation.restricted import Restriction, restricted_rank
from cmar._estimation.rrr import reduced_rank, transposed
from cmar.theory.algebra import complement

truth = cmar.datasets.example_process()
count = 199


def column_moments(x):
    regions = complement(truth.tau)[:, 0] @ x
    data = np.concatenate([regions[..., :-1, :], np.diff(regions, axis=-2)], axis=-1)
    return transposed(data) @ data / count  # the moments of (x, y)


S = column_moments(cmar.datasets.load("typical").values)

sums_to_zero = np.array([[1.0, 0], [0, 1], [-1, -1]])
north_less_south = np.array([[1.0], [0], [-1]])
south_is_exogenous = np.eye(3)[:, :2]


def by_brute_force(s, free, size, rank, restriction, rng):
    """The smallest log-determinant that BFGS finds under the restriction."""
    extra, eye = len(s) - free - 2 * size, np.eye(size)
    h, a = (eye if b is None else b for b in (restriction.span, restriction.adjustment))
    g = eye[:, :0] if restriction.contains is None else restriction.contains
    shapes = [(a.shape[1], rank), (h.shape[1], rank - g.shape[1]), (extra, rank), (size, free)]
    ends = np.cumsum([i * j for i, j in shapes])

    def logdet(values):
        parts = zip(np.split(values, ends[:-1]), shapes, strict=True)
        loading, b, rho, psi = (part.reshape(shape) for part, shape in parts)
        beta = np.vstack([np.hstack([g, h @ b]), rho])
        error = np.hstack([-psi, -a @ loading @ beta.T, eye])
        return np.linalg.slogdet(error @ s @ error.T)[1]

    return min(minimize(logdet, rng.normal(size=ends[-1]) / 3).fun for _ in range(3))


def test_appendix_c_no_optimiser_beats_the_restricted_regressions():
    rng = np.random.default_rng(0)
    for case in range(1, 16):  # its binary digits choose the restrictions and the extra entry
        h, a = rng.normal(size=(2, 4, 3))
        parts = [b if case >> k & 1 else None for k, b in enumerate([h, h @ a[:3, :1], a])]
        total = 9 + case // 8
        mixed = (np.eye(total) + rng.normal(size=(total, total)) / 3) @ rng.normal(size=(total, 50))
        s, claim = mixed @ mixed.T / 50, Restriction(*parts)
        ours = np.linalg.slogdet(restricted_rank(s, 1, 4, 2, claim).sigma)[1]
        assert abs(ours - by_brute_force(s, 1, 4, 2, claim, rng)) < 1e-5


def test_appendix_c_the_estimates_obey_the_restrictions():
    fit = restricted_rank(S, 0, 3, 2, Restriction(span=sums_to_zero, adjustment=south_is_exogenous))
    assert np.allclose(fit.beta.sum(axis=0), 0) and np.allclose(fit.alpha[2], 0)
    fit = restricted_rank(S, 0, 3, 2, Restriction(contains=north_less_south))
    assert np.allclose(complement(fit.beta).T @ north_less_south, 0)
    assert not np.allclose(complement(reduced_rank(S, 0, 3, 2).beta).T @ north_less_south, 0)


def test_appendix_c_dropping_a_weakly_exogenous_equation_is_not_conditioning_on_it():
    dropped = reduced_rank(S[:5, :5], 0, 2, 2)
    error = np.hstack([-south_is_exogenous @ dropped.alpha @ dropped.beta.T, np.eye(3)])
    proper = restricted_rank(S, 0, 3, 2, Restriction(adjustment=south_is_exogenous))
    gap = np.linalg.slogdet(error @ S @ error.T)[1] - np.linalg.slogdet(proper.sigma)[1]
    assert count * gap > 0.1
