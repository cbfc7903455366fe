"""Exported from nbs/beyond/08_bootstrap.ipynb. Edit the notebook, not this file."""

import joblib
import numpy as np
import pytest

import cmar
from cmar._estimation.resample import bootstrap_pvalue, resample
from cmar._estimation.restricted import UNRESTRICTED, Restriction
from cmar._estimation.sample import prepare
from cmar._estimation.search import fit_ml
from cmar._estimation.terms import Specification
from cmar._inference.hypotheses.bootstrap import bootstrap_statistics, retest
from cmar._inference.hypotheses.ratio import likelihood_ratio


def uneven(nobs, draws, rng):
    """Series from the running example, with a correlation that differs between the columns."""
    rho = np.array([-0.5, -0.5, 0.8])
    shocks = np.random.default_rng(rng).standard_normal((draws, nobs + 100, 2, 3))
    shocks[:, :, 1] = rho * shocks[:, :, 0] + np.sqrt(1 - rho**2) * shocks[:, :, 1]
    return cmar.datasets.example_process().simulate(nobs, shocks=shocks, draws=draws)


def true_statistics(series):
    """The statistic for "the South does not adjust" on each series."""
    sample = prepare(series, Specification())
    null = Restriction(), Restriction(adjustment=np.eye(3)[:, :2])
    fits = fit_ml(sample, (1, 2), thorough=False, tol=1e-4)
    return likelihood_ratio(sample, fits, null, thorough=False, tol=1e-4).statistic


def fitted(values):
    x = cmar.MatrixSeries(values, ["consumption", "output"], ["North", "Centre", "South"])
    return cmar.CMAR(x, ranks=(1, 2), deterministic="none").fit()


def test_the_pvalue_is_uniform_over_the_ranks():
    values = np.arange(20.0)
    pvalues = [bootstrap_pvalue(value, np.delete(values, k)) for k, value in enumerate(values)]
    assert pvalues == pytest.approx(np.arange(20, 0, -1) / 20)
    assert bootstrap_pvalue(2.0, np.array([1.0, np.nan, 3.0, 2.0])) == 3 / 4


def test_the_bootstrap_finds_the_true_distribution():
    real = true_statistics(uneven(500, 200, rng=0))
    restricted = fitted(uneven(500, 1, rng=1)[0]).test(phi=["North", "Centre"]).restricted
    drawn = bootstrap_statistics(restricted._estimate, 200, rng=0, progress=False)
    errors = np.array([real.std(), drawn.std()]) / np.sqrt(200)
    assert min(real.mean(), drawn.mean()) > 2 + 3 * 2 / np.sqrt(200)
    assert abs(drawn.mean() - real.mean()) < 3 * np.hypot(*errors)


def test_without_the_null_the_bootstrap_has_no_power():
    free = fitted(cmar.datasets.load("typical").values)
    false = free.test(phi=["Centre", "South"], bootstrap=39, rng=0, progress=False)
    assert false.pvalue == 1 / 40
    from_free_fit = resample(free._estimate, 39, np.random.default_rng(0))
    wrong = retest(from_free_fit, false.restricted._estimate, UNRESTRICTED)
    assert bootstrap_pvalue(false.statistic, wrong) > 0.2


def test_workers_do_not_change_the_numbers():
    fit = cmar.CMAR(cmar.datasets.load("typical"), (1, 2)).fit("projected")
    alone = fit.test(tau="consumption", bootstrap=299, rng=5, progress=False)
    with joblib.parallel_config(backend="threading", n_jobs=2):
        shared = fit.test(tau="consumption", bootstrap=299, rng=5, progress=False)
    assert np.array_equal(alone.bootstrap_statistics, shared.bootstrap_statistics)
