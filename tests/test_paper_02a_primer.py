"""Exported from nbs/paper/02a_primer.ipynb. Edit the notebook, not this file."""

import numpy as np
from scipy import stats
from statsmodels.tsa.adfvalues import mackinnoncrit


def shocks(nobs, seed, draws=2000):
    """Standard normal shocks, with one row for each simulated sample."""
    return np.random.default_rng(seed).standard_normal((draws, nobs))


def regress(y, x):
    """The slope of y on x in each sample, and its usual standard error."""
    slope = (x * y).sum(axis=1) / (x * x).sum(axis=1)
    variance = ((y - slope[:, None] * x) ** 2).sum(axis=1) / (x.shape[1] - 1)
    return slope, np.sqrt(variance / (x * x).sum(axis=1))


def false_alarms(nobs):
    """How often the usual 5% test finds a slope between two independent series."""
    u, e = shocks(nobs, seed=0), shocks(nobs, seed=1)
    fits = {"noise": regress(u, e), "random walks": regress(u.cumsum(axis=1), e.cumsum(axis=1))}
    return {name: 100 * np.mean(np.abs(slope / se) > 1.96) for name, (slope, se) in fits.items()}


def test_unrelated_random_walks_look_related_and_more_data_make_it_worse():
    short, long = false_alarms(50), false_alarms(800)
    assert abs(long["noise"] - 5) < 1.5  # three Monte Carlo errors
    assert 50 < short["random walks"] < long["random walks"] - 5


def test_sums_of_a_random_walk_have_brownian_limits():
    e = shocks(500, seed=2)
    lagged = e.cumsum(axis=1) - e
    products, squares = (lagged * e).sum(axis=1) / 500, (lagged**2).sum(axis=1) / 500**2
    assert abs(np.mean(products < 0) - stats.chi2.cdf(1, 1)) < 3 * np.sqrt(0.68 * 0.32 / 2000)
    assert abs(squares.mean() - 0.5) < 3 * np.sqrt(
        1 / 3 / 2000
    )  # its mean is 1/2, its variance 1/3
    assert squares.std() > 0.5  # no law of large numbers


def median_errors(nobs):
    """The median error of the slope, with a stationary regressor and with a random walk."""
    u, e = shocks(nobs, seed=3), shocks(nobs, seed=4)
    regressors = {"stationary": e, "random walk": e.cumsum(axis=1)}
    return {name: np.median(np.abs(regress(x + u, x)[0] - 1)) for name, x in regressors.items()}


def test_sixteen_times_the_data_cut_the_error_by_four_or_by_sixteen():
    short, long = median_errors(50), median_errors(800)
    assert (
        abs(np.log(short["stationary"] / long["stationary"] / 4)) < 0.15
    )  # four Monte Carlo errors
    assert abs(np.log(short["random walk"] / long["random walk"] / 16)) < 0.15


def t_ratios(nobs=300):
    """The t-ratio of a true hypothesis in each of the three cases."""
    u, e = shocks(nobs, seed=5), shocks(nobs, seed=6)
    cases = {
        "1. stationary": e,
        "2. an independent walk": e.cumsum(axis=1),
        "3. the errors' own walk": u.cumsum(axis=1) - u,
    }
    return {name: np.divide(*regress(u, x)) for name, x in cases.items()}


def test_only_the_unit_root_test_needs_its_own_table():
    stationary, independent, own = t_ratios().values()
    assert min(stats.kstest(t, "norm").pvalue for t in (stationary, independent)) > 0.001
    assert stats.kstest(own, "norm").pvalue < 1e-10
    assert abs(np.mean(own < mackinnoncrit(regression="n")[1]) - 0.05) < 0.015
