"""Exported from nbs/beyond/07_standard_errors.ipynb. Edit the notebook, not this file."""

from dataclasses import replace

import numpy as np
import statsmodels.api as sm
from numpy.testing import assert_allclose

import cmar
from cmar._estimation.normalize import normalized
from cmar._estimation.refit import refit
from cmar._inference.errors.covariance import ParameterCovariance
from cmar.theory.algebra import vec


def log_likelihood(v, x, like):
    """Likelihood (19), less its constant, at the free entries v of a 2 x 3 model."""
    tau, phi = v[:2, None], v[3:9].reshape(3, 2)
    gamma, theta = np.array([[1], v[2:3]]), np.vstack([np.eye(2), v[9:]])
    e = x[1:] - x[:-1] @ np.kron(np.eye(3) + phi @ theta.T, np.eye(2) + tau @ gamma.T).T
    return -np.sum(np.linalg.solve(like.sigma, e.T @ e).diagonal()) / 2


def free_entries(source):
    tau, gamma, phi, theta = (
        np.asarray(getattr(source, k)) for k in ("tau", "gamma", "phi", "theta")
    )
    return np.concatenate([tau.ravel(), gamma[1], phi.ravel(), theta[2]])


def test_standard_errors_match_a_numerical_hessian():
    x = cmar.datasets.example_process().simulate(2000, rng=0)
    fit = cmar.CMAR(x, (1, 2), deterministic="none").fit()
    p, x, top, steps = fit.process, vec(x), free_entries(fit), 1e-4 * np.eye(11)
    corners = [(1, 1), (1, -1), (-1, 1), (-1, -1)]
    hessian = [
        [sum(i * j * log_likelihood(top + i * a + j * b, x, p) for i, j in corners) for b in steps]
        for a in steps
    ]
    expected = np.sqrt(np.diag(np.linalg.inv(-np.array(hessian) / 4e-8)))
    assert_allclose(free_entries(fit.standard_errors(kind="model")), expected, rtol=0.03)


def simulated_fits(truth, nobs, draws):
    """The separable fit to each of many samples from `truth`, with its covariance."""
    samples = truth.simulate(nobs, rng=0, draws=draws)
    first = cmar.CMAR(samples[0], truth.ranks).fit()._estimate
    fits = refit(first, samples)
    for i, x in enumerate(samples):
        p = normalized(fits.process(i), first.pivots)
        yield p, ParameterCovariance(replace(first, values=x, process=p))


def test_intervals_cover_about_95_per_cent():
    truth = normalized(cmar.datasets.example_process(), ((0,), (0, 1)))
    keys = {
        "gamma": ("gamma", 0, 0),
        "tau": ("tau", 0, 0),
        "theta": ("gamma", 1, 0),
        "phi": ("tau", 1, 0),
    }
    ratios = {name: [] for name in keys}
    for p, covariance in simulated_fits(truth, 500, 150):
        for name, key in keys.items():
            z = (getattr(p, name) - getattr(truth, name)) / covariance.errors(key)
            ratios[name] += list(z[~np.isnan(z)])
    covered = {name: float(np.mean(np.abs(z) < 1.96).round(3)) for name, z in ratios.items()}
    assert all(abs(share - 0.95) < 3 * np.sqrt(0.95 * 0.05 / 150) for share in covered.values())
    covered


def test_for_a_regression_the_sandwich_is_whites():
    y = np.diff(cmar.datasets.load("fuel").values[:, 0, :2], axis=0)
    found = cmar.VECM(y, rank=2).fit().standard_errors(kind="sandwich").alpha.iloc[0]
    ols = sm.OLS(y[1:, 0], sm.add_constant(y[:-1]))
    assert_allclose(found, ols.fit(cov_type="HC1").bse[1:])
    assert not np.allclose(found, ols.fit().bse[1:], rtol=0.05)


def test_allowing_for_the_bias_restores_the_coverage():
    shocks = cmar.theory.Full(np.eye(4) + np.kron(np.diag([0.9, -0.9]), 1 - np.eye(2)), (2, 2))
    truth, found = cmar.Process([-0.3, 0.1], [1, -1], [-0.3, 0.1], [1, -1], covariance=shocks), []
    for p, covariance in simulated_fits(truth, 300, 200):
        *dates, bias = covariance.expansion.slopes(("gamma", 0, 0))[:, 1, 0] @ covariance._influence
        reported = covariance.errors(("gamma", 0, 0), "sandwich")[1, 0]
        found.append([p.gamma[1, 0] + 1, np.linalg.norm(dates), bias, reported])
    error, plain, bias, reported = np.transpose(found)
    least = 0.95 - 3 * np.sqrt(0.95 * 0.05 / 200)
    assert np.mean(np.abs(error) < 1.96 * plain) < least < np.mean(np.abs(error) < 1.96 * reported)
    slope = sm.OLS(error / plain, bias / plain).fit()
    assert abs(slope.params[0] - 1) < 3 * slope.bse[0]
