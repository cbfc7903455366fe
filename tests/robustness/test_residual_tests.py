"""The residual tests against regressions written out afresh."""

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import linalg, stats
from statsmodels.stats.diagnostic import acorr_lm

import cmar
from cmar._inference import residual_tests as tests
from cmar._inference.standard_units import standardised
from cmar.theory import vec

X = cmar.datasets.load("example").values


def fitted(x, ranks=(1, 2), order=2):
    return standardised(cmar.CMAR(x, ranks, order).fit()._estimate)


def log_spread(y, x):
    e = y - x @ np.linalg.lstsq(x, y, rcond=None)[0]
    return np.linalg.slogdet(e.T @ e)[1]


def test_autocorrelation_controls_for_the_models_regressors():
    fit = fitted(X)
    x, u = vec(fit.values), vec(fit.residuals)
    controls = np.c_[np.ones(198), x[1:-1] @ fit.process.beta, x[1:-1] - x[:-2]]
    wider = np.c_[controls, np.r_[0 * u[:1], u[:-1]]]
    expected = 198 * (log_spread(u, controls) - log_spread(u, wider))
    assert tests.autocorrelation(fit, 1).statistic == pytest.approx(expected)


def test_for_one_series_pooling_gives_the_plain_regression():
    y = np.diff(X[:26, 0, 0])
    fit = standardised(cmar.CMAR(y[:, None], (1, 0), 1, "trend").fit()._estimate)
    u, controls = fit.residuals[:, 0], np.c_[fit.terms, y[:-1]]
    wider = np.c_[controls, np.r_[0 * u[:1], u[:-1]]]
    plain = tests.omitted_regressors
    seen = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tests, "omitted_regressors", lambda *a: seen.append(plain(*a)) or seen[-1])
        tests.pooled_autocorrelation(fit, 1)
    ratio = sm.OLS(u, wider).fit().compare_lr_test(sm.OLS(u, controls).fit())[0]
    assert seen[0].statistic == pytest.approx(ratio)


def test_a_vecm_tests_only_the_lags_that_its_dates_allow():
    found = cmar.VECM(X[:100], rank=5).fit().diagnostics()
    assert found.table.at["autocorrelation", "df"] == 3 * 6 * 6
    assert "lags=3" in found.notes["autocorrelation"]


def test_falling_volatility_is_no_fault_of_the_mean_or_of_the_covariance():
    """Chi-square and its corrections for normal shocks reject most of these true models."""
    rng, process, rejected = np.random.default_rng(0), cmar.datasets.example_process(), []
    for _ in range(40):
        shocks = process.covariance.draw((180,), rng) * np.repeat([3, 1, 1], 60)[:, None, None]
        res = cmar.CMAR(process.simulate(180, burn=0, shocks=shocks), (1, 2)).fit()
        pvalues = res.diagnostics(draws=10).table["pvalue"]
        rejected.append(pvalues[["autocorrelation", "separability", "matrix structure"]] <= 0.05)
    assert np.mean(rejected, axis=0).max() < 0.05 + 3 * np.sqrt(0.05 * 0.95 / 40)


@pytest.mark.parametrize("nobs", [200, 17])
@pytest.mark.filterwarnings("ignore:acorr_lm")
def test_normality_and_arch_use_uncorrelated_series(nobs):
    mixing = np.array([[1, 0], [3, 1]])
    fit = fitted(mixing @ X[:nobs], (0, 0), 1)
    u = vec(fit.residuals)
    free = nobs > 18
    spread = np.corrcoef(u.T) if free else fit.process.sigma
    white = (u / u.std(axis=0) if free else u) @ np.linalg.inv(linalg.sqrtm(spread).real)
    total = np.square(tests.normal_scores(white)).sum()
    assert tests.normality(fit).pvalue == pytest.approx(stats.chi2.sf(total, 12))
    theirs = acorr_lm(np.sum(white**2, axis=1), nlags=2)
    assert tests.arch(fit, 2).pvalue == pytest.approx(theirs[1])
