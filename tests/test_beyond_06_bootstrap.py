"""Exported from nbs/beyond/06_bootstrap.ipynb. Edit the notebook, not this file."""

from dataclasses import replace

import joblib
import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2

import cmar
from cmar._estimation.refit import refit
from cmar._estimation.resample import bootstrap_pvalue, resample
from cmar._estimation.restricted import UNRESTRICTED
from cmar._inference.hypotheses.bootstrap import calibrate, retest

regions = ["East Coast", "Midwest", "West Coast"]
fuel = cmar.datasets.load("fuel").sel(None, regions, start="1995", end="2019")
truth = cmar.VECM(fuel, ranks=(1, 2), order=2).fit()
model = cmar.CMAR(fuel, ranks=(1, 2), order=2)
example = model.fit().test(gamma=truth.gamma, theta=truth.theta, bootstrap=0)
null = example.restricted._estimate

samples = resample(truth._estimate, 100, np.random.default_rng(0), "gaussian")
statistics = retest(samples, null, UNRESTRICTED)


def three_pvalues(k, fits):
    """Those of sample k, whose fit under the null is number k of `fits`."""
    fit = replace(null, values=samples[k], process=fits.process(k))
    obvious = retest(resample(fit, 19, np.random.default_rng(k)), fit, UNRESTRICTED)
    return {
        "chi-square": chi2.sf(statistics[k], example.df),
        "drawn from the C-MAR": bootstrap_pvalue(statistics[k], obvious),
        "drawn from free dynamics": calibrate(statistics[k], fit, draws=19, rng=k).pvalue,
    }


nulls = refit(null, samples)
pvalues = pd.DataFrame([three_pvalues(k, nulls) for k in range(len(samples))])


def test_only_free_dynamics_give_the_right_size():
    rejected = (pvalues <= 0.05).mean()
    assert rejected["chi-square"] > 0.5 and rejected["drawn from the C-MAR"] > 0.5
    assert rejected["drawn from free dynamics"] < 0.05 + 3 * 0.022
    rejected.to_frame("rejected at 5%")


def test_the_pvalue_is_uniform_over_the_ranks():
    values = np.arange(20.0)
    pvalues = [bootstrap_pvalue(value, np.delete(values, k)) for k, value in enumerate(values)]
    assert pvalues == pytest.approx(np.arange(20, 0, -1) / 20)
    assert bootstrap_pvalue(2.0, np.array([1.0, np.nan, 3.0, 2.0])) == 3 / 4


def test_workers_do_not_change_the_numbers():
    fit = cmar.CMAR(cmar.datasets.load("typical"), (1, 2)).fit()
    alone = fit.test(tau="consumption", bootstrap=299, rng=5)
    with joblib.parallel_config(backend="threading", n_jobs=2):
        shared = fit.test(tau="consumption", bootstrap=299, rng=5)
    assert np.array_equal(alone.bootstrap_statistics, shared.bootstrap_statistics)


def test_without_the_null_the_bootstrap_has_no_power():
    free = cmar.CMAR(cmar.datasets.load("typical"), (1, 2)).fit()
    false = free.test(phi=["Centre", "South"], bootstrap=39)
    assert false.pvalue == 1 / 40
    from_free_fit = resample(free._estimate, 39, np.random.default_rng(0))
    wrong = retest(from_free_fit, false.restricted._estimate, UNRESTRICTED)
    assert bootstrap_pvalue(false.statistic, wrong) > 0.2
