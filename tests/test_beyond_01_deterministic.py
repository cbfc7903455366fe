"""Exported from nbs/beyond/01_deterministic.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest
from scipy.stats import multivariate_normal

import cmar
from cmar._estimation.terms import CASES, Specification
from cmar.theory import complement, propagate

truth = cmar.datasets.example_process()
shift = truth.tau @ np.array([[4.0, 6.0, 8.0]]) + np.array([[1.0, 2.0], [3.0, -1.0]]) @ truth.phi.T
drift = shift + 0.3
rows, columns = np.linalg.cholesky(truth.sigma_row), np.linalg.cholesky(truth.sigma_col)


def simulate(term, nobs, rng):
    shocks = rows @ np.random.default_rng(rng).normal(size=(nobs, 2, 3)) @ columns.T
    return propagate(truth, np.zeros((1, 2, 3)), shocks + term)


def test_only_the_free_part_of_a_constant_makes_a_trend():
    rng = np.random.default_rng(0)
    left, right = truth.trend_projectors()
    for _ in range(20):
        restricted = truth.tau @ rng.normal(size=(1, 3)) + rng.normal(size=(2, 2)) @ truth.phi.T
        free = rng.normal(size=(2, 3))
        for term, slope in [(restricted, 0), (free, left @ free @ right.T)]:
            path = propagate(truth, np.zeros((1, 2, 3)), np.broadcast_to(term, (200, 2, 3)))
            assert np.allclose(path[-1] - path[-2], slope, atol=1e-10)
        assert np.abs(slope).max() > 1e-3


def test_the_five_cases_are_nested_and_their_coefficients_give_the_likelihood():
    x, extra, likelihoods = simulate(drift, 120, rng=1), np.sin(np.arange(120.0)), []
    for case in CASES:
        res = cmar.CMAR(x, (1, 1), deterministic=case, seasons=4, exog=extra).fit()
        p, d = res.process, np.array(list(res.coefficients.values()))
        terms = Specification(1, case, 4).regressors(1, 120, extra[1:, None])
        u = x[1:] - p.Lambda @ x[:-1] @ p.Psi.T - np.tensordot(terms, d, 1)
        density = multivariate_normal(cov=np.kron(p.sigma_row, p.sigma_col))
        assert np.isclose(density.logpdf(u.reshape(-1, 6)).sum(), res.llf, rtol=1e-10)
        assert np.allclose(complement(p.tau).T @ d[0] @ complement(p.phi), 0) == ("restr" in case)
        likelihoods.append(res.llf)
    assert np.all(np.diff(likelihoods) > 0)


def test_the_offsets_centre_the_relations():
    x = simulate(shift, 3000, rng=2)
    res = cmar.CMAR(x, (1, 2), deterministic="restricted-constant").fit()
    means = (x.mean(axis=0).T @ res.gamma.to_numpy(), x.mean(axis=0) @ res.theta.to_numpy())
    assert np.allclose(res.gamma_offset, -means[0], atol=0.05) and np.abs(means[0]).min() > 1
    assert np.allclose(res.theta_offset, -means[1], atol=0.05)


def test_leaving_out_the_constant_bends_the_relations():
    errors = {"none": [], "restricted-constant": []}
    with pytest.warns(cmar.ExplosiveWarning):  # some of the wrong fits even explode
        for seed in range(15):
            for case, found in errors.items():
                res = cmar.CMAR(simulate(shift, 200, seed), (1, 2), deterministic=case).fit()
                found.append(cmar.theory.subspace_distance(res.process.gamma, truth.gamma))
    medians = {case: float(np.median(found).round(3)) for case, found in errors.items()}
    assert medians["none"] > 5 * medians["restricted-constant"]
    medians
