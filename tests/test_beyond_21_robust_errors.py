"""Exported from nbs/beyond/21_robust_errors.ipynb. Edit the notebook, not this file."""

from dataclasses import replace

import numpy as np
import statsmodels.api as sm
from numpy.testing import assert_allclose

import cmar
from cmar._estimation.normalize import normalized
from cmar._estimation.refit import refit
from cmar._inference.errors.precision import Precision
from cmar._inference.errors.robust import weighted_inner


def test_the_weighted_blocks_give_the_dense_information():
    fit = cmar.CMAR(cmar.datasets.load("typical"), (1, 2), covariance="full").fit()._estimate
    tangent = Precision(fit).tangent
    shocks, one, two = tangent.fit.process.covariance, tangent.blocks[0], tangent.blocks[-1]
    first, second = (
        np.einsum("ia,tcj->actij", b.left, b.data).reshape(
            b.size, -1, *b.left.shape[:1], b.data.shape[2]
        )
        for b in (one, two)
    )
    dense = np.tensordot(shocks.solve(first), second.swapaxes(2, 3), ([1, 2, 3], [1, 2, 3]))
    weights = np.linalg.inv(shocks.transpose().dense()).reshape(2, 3, 2, 3)
    assert (one.side, two.side) == (0, 1) and np.abs(dense).max() > 0.01
    assert_allclose(weighted_inner(weights, one, two), dense, atol=1e-10)


def test_for_a_regression_the_sandwich_is_whites():
    y = np.diff(cmar.datasets.load("fuel").values[:, 0, :2], axis=0)
    found = cmar.VECM(y, rank=2).fit().standard_errors(kind="sandwich").alpha.iloc[0]
    ols = sm.OLS(y[1:, 0], sm.add_constant(y[:-1]))
    assert_allclose(found, ols.fit(cov_type="HC1").bse[1:])
    assert not np.allclose(found, ols.fit().bse[1:], rtol=0.05)


def wrongly_fitted(draws):
    """For each sample: the error in gamma, its plain sandwich error, and its estimated bias."""
    shocks = cmar.theory.Full(np.eye(4) + np.kron(np.diag([0.9, -0.9]), 1 - np.eye(2)), (2, 2))
    truth = cmar.Process([-0.3, 0.1], [1, -1], [-0.3, 0.1], [1, -1], covariance=shocks)
    samples = truth.simulate(300, rng=0, draws=draws)
    first, found = cmar.CMAR(samples[0], (1, 1)).fit()._estimate, []
    fits = refit(first, samples)
    for i, x in enumerate(samples):
        fit = replace(first, values=x, process=normalized(fits.process(i), first.pivots))
        precision = Precision(fit)
        *dates, bias = precision.tangent.moves("gamma")[1, 0] @ precision._influence
        reported = precision.errors(("gamma", 0, 0), "sandwich")[1, 0]
        found.append([fit.process.gamma[1, 0] + 1, np.linalg.norm(dates), bias, reported])
    return np.array(found).T


def test_allowing_for_the_bias_restores_the_coverage():
    error, plain, bias, reported = wrongly_fitted(200)
    least = 0.95 - 3 * np.sqrt(0.95 * 0.05 / 200)
    assert np.mean(np.abs(error) < 1.96 * plain) < least < np.mean(np.abs(error) < 1.96 * reported)
    slope = sm.OLS(error / plain, bias / plain).fit()
    assert abs(slope.params[0] - 1) < 3 * slope.bse[0]
