"""Exported from nbs/beyond/24_wide_study.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar


def test_the_wide_study_finds_what_its_text_says():
    x = cmar.datasets.load("pwt")
    lags = cmar.select_order(x)
    assert (lags.order, lags.pool_lags) == (2, "columns")
    res = cmar.CMAR(x, (2, 0), 2, pool_lags="columns").fit()
    tests = [res.test(gamma_contains={"consumption": 1, "output": b}) for b in (-2, -1, -0.3)]
    assert [test.pvalue <= 0.05 for test in tests] == [False, True, False]
    own = res.by_column()
    assert own.pvalue > 0.2 and own.statistic > 2 * own.df
    slopes = own.mean_group.iloc[0], own.pooled.iloc[0]
    assert np.allclose(slopes, [-0.8, -0.6], atol=0.01)
