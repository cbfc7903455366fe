"""Exported from nbs/library/07_inference/15_intervals.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._inference.errors.covariance import ParameterCovariance
from cmar._inference.intervals import draws_of

regions = ["East Coast", "Midwest", "West Coast"]
x = cmar.datasets.load("fuel").sel(["regular", "diesel"], regions, start="1995", end="2019")
res = cmar.CMAR(x, (1, 2), order=2).fit()


def test_the_test_just_rejects_the_ends():
    draws = draws_of(ParameterCovariance(res._estimate), [("gamma", 0, 0)], 199, rng=0)
    down, up = draws.reach(0.05)["gamma", 0, 0][:, 1, 0]
    critical = np.sort(draws.ratios[:, 0])[189]
    for end in res.gamma.iloc[1, 0] - down, res.gamma.iloc[1, 0] + up:
        found = res.test(gamma=[1, end], bootstrap=199, rng=1)
        assert 0.97 * critical < found.statistic < 2 * critical
        assert abs(found.pvalue - 0.05) < 3 * np.sqrt(2 * 0.05 * 0.95 / 199)


def test_a_value_that_the_test_accepts_is_inside():
    pwt = cmar.datasets.load("pwt").sel(columns=["United States", "Canada", "United Kingdom"])
    short = cmar.CMAR(pwt, (2, 0), 2).fit().normalize(rows=["consumption", "investment"])
    found = short.test(gamma_contains={"investment": 1, "output": -1})
    assert found.chi2_pvalue < 0.01 and found.pvalue > 0.2
    line = short.conf_int().loc["gamma", "output", "relation 2"]
    assert line["lower"] < -1 < line["upper"]
