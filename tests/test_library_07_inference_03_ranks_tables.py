"""Exported from nbs/library/07_inference/03_ranks_tables.ipynb. Edit the notebook, not this file."""

import numpy as np
from scipy.stats import chi2
from statsmodels.tsa.coint_tables import c_sja, c_sjt

from cmar._estimation.terms import CASES
from cmar._inference.ranks.tables import (
    critical_value,
    rank_pvalue,
    simulated,
    smoothed,
)


def test_curves_fit_within_monte_carlo_error():
    for statistic in ("trace", "max_eigen"):
        misses = []
        for case in CASES:
            d, draws, mean, sd, _ = simulated(case, statistic)[2:].T
            curves = smoothed(d, case, statistic)
            misses.append((curves[0] - mean) * np.sqrt(draws) / sd)
            assert np.allclose(curves[1], sd, rtol=0.06)
        assert np.mean(np.square(misses)) < 2 and np.abs(misses).max() < 3.5


def test_critical_values_match_published_tables():
    trends = np.arange(1, 13)
    for case, code in {"none": -1, "constant": 0, "trend": 1}.items():
        for statistic, table in {"trace": c_sjt, "max_eigen": c_sja}.items():
            ours = np.array([critical_value(a, trends, case, statistic) for a in (0.1, 0.05, 0.01)])
            assert np.allclose(ours.T, [table(k, code) for k in trends], rtol=0.01)


def test_pvalues_invert_critical_values():
    trends = np.arange(1, 1001)
    for case in CASES:
        for statistic in ("trace", "max_eigen"):
            values = critical_value(0.05, trends, case, statistic)
            assert np.all(np.diff(values) > 0)
            assert np.allclose(rank_pvalue(values, trends, case, statistic), 0.05)
    assert np.allclose(rank_pvalue([0.01, 3.0], 1, "constant", "trace"), chi2.sf([0.01, 3.0], 1))
