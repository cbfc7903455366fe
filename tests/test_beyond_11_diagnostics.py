"""Exported from nbs/beyond/11_diagnostics.ipynb. Edit the notebook, not this file."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import cmar
from cmar._inference.residual_tests import (
    arch,
    autocorrelation,
    cross_dependence,
    matched_pvalue,
    normal_scores,
    normality,
    omitted_regressors,
    pooled_autocorrelation,
    uncorrelated,
)
from cmar._inference.standard_units import standardised


def test_draws_from_a_chi_square_give_its_tail():
    draws = stats.chi2.ppf(np.arange(0.5, 10_000) / 10_000, 12)
    assert matched_pvalue(20.0, draws) == pytest.approx(stats.chi2.sf(20, 12), rel=0.01)


def test_the_size_holds_where_that_of_the_f_test_does_not():
    rng, sizes = np.random.default_rng(1), {}
    for name, spread in {"steady": np.ones(90), "falling": np.repeat([3, 1, 1], 30)}.items():
        rejected = []
        for data in spread[:, None, None] * rng.standard_normal((600, 90, 1, 8)):
            found = omitted_regressors(*np.split(data, [1, 4], axis=2), rng)
            y, x = data[:, 0, 0], data[:, 0, 1:]
            short, long = (np.linalg.lstsq(x[:, :k], y, rcond=None)[1][0] for k in (3, 7))
            assert found.statistic == pytest.approx(90 * np.log(short / long))
            rejected.append([stats.f.sf((short / long - 1) * 83 / 4, 4, 83), found.pvalue])
        sizes[name] = np.mean(np.array(rejected) <= 0.05, axis=0)
    sizes = pd.DataFrame(sizes, ["F test", "wild bootstrap"])
    assert_allclose(sizes.loc["wild bootstrap"], 0.05, atol=3 * np.sqrt(0.05 * 0.95 / 600))
    assert sizes.at["F test", "falling"] > 0.2
    sizes.round(2)


P = cmar.datasets.example_process()
LAGGED = cmar.Process(P.tau, P.gamma, P.phi, P.theta, [(0.6 * np.eye(2), 0.6 * np.eye(3))])


def fitted(x, order=1):
    return standardised(cmar.CMAR(x, (1, 2), order).fit()._estimate)


def test_an_omitted_lag_is_found():
    x = LAGGED.simulate(300, rng=0)
    for test in (autocorrelation, pooled_autocorrelation):
        assert test(fitted(x, order=1), 4).pvalue < 0.001 < test(fitted(x, order=2), 4).pvalue


def test_the_second_look_is_paid_for():
    walks = np.random.default_rng(0).standard_normal((150, 40, 4, 4)).cumsum(axis=1)
    truth, first = cmar.Process(*np.empty((4, 4, 0))), cmar.CMAR(walks[0], (0, 0)).fit()._estimate
    fits = (replace(first, values=walk, process=truth) for walk in walks)
    share = np.mean([pooled_autocorrelation(fit, 1).pvalue < 0.25 for fit in fits])
    assert abs(share - 0.23) < 3 * np.sqrt(0.23 * 0.77 / 150)


def test_the_scores_are_standard_normal():
    u = np.random.default_rng(0).standard_normal((40, 10_000))
    scores = np.array(normal_scores(u - u.mean(axis=0)))
    assert_allclose(scores[0], stats.skewtest(u).statistic, atol=1e-8)
    assert_allclose(scores.mean(axis=1), 0, atol=0.05)
    assert_allclose(np.cov(scores), np.eye(2), atol=0.1)


def test_one_outlier_is_found():
    shocks = np.random.default_rng(0).standard_normal((300, 2, 3))
    assert normality(fitted(P.simulate(200, shocks=shocks))).pvalue > 0.001
    shocks[200, 0, 0] = 9
    assert normality(fitted(P.simulate(200, shocks=shocks))).pvalue < 0.001


def test_volatility_clusters_are_found():
    shocks = np.random.default_rng(0).standard_normal((400, 2, 3))
    assert arch(fitted(P.simulate(300, shocks=shocks)), 4).pvalue > 0.001
    for t in range(1, 400):
        shocks[t] *= np.sqrt(0.5 + 0.5 * np.mean(shocks[t - 1] ** 2))
    stormy = fitted(P.simulate(300, shocks=shocks))
    found, size = arch(stormy, 1), np.sum(uncorrelated(stormy) ** 2, axis=1)
    assert found.pvalue < 0.001
    assert found.statistic == pytest.approx(298 * stats.pearsonr(size[1:], size[:-1])[0] ** 2)


def test_the_cd_statistic_finds_a_common_shock_in_its_own_row():
    rng = np.random.default_rng(0)
    shocks = rng.standard_normal((100, 2, 10))
    shocks[:, 0] += 0.5 * rng.standard_normal((100, 1))
    res = cmar.CMAR(shocks.cumsum(axis=0), (0, 0)).fit()
    pairs = np.corrcoef(res.resid.values[:, 0].T)[np.triu_indices(10, 1)]
    found = cross_dependence(res._estimate)
    assert found["CD"][0] == pytest.approx(np.sqrt(2 * 99 / (10 * 9)) * pairs.sum())
    assert found["pvalue"][0] < 0.001 < found["pvalue"][1]


def test_each_fault_is_found_in_its_own_cell():
    shocks = np.random.default_rng(0).standard_normal((500, 2, 3))
    shocks[1:, 0, 0] += 0.6 * shocks[:-1, 0, 0]
    shocks[300, 0, 1] = 9
    for t in range(1, 500):
        shocks[t, 1, 2] *= np.sqrt(0.5 + 0.5 * shocks[t - 1, 1, 2] ** 2)
    faulty = cmar.CMAR(P.simulate(400, shocks=shocks), (1, 2), covariance="scaled").fit()
    cells = faulty.diagnostics(draws=0).cells
    assert cells.filter(like="pvalue").to_numpy().argmin(axis=0).tolist() == [0, 1, 5]
    cells
