"""Exported from nbs/library/10_analysis/12_stability.ipynb. Edit the notebook, not this file."""

import pytest

import cmar


def test_the_critical_value_and_the_pvalue_agree():
    res = cmar.CMAR(cmar.datasets.load("example"), (1, 2)).fit()
    found = res.test_stability(bootstrap=39, trim=0.25, rng=0)
    assert found.critical_value(found.pvalue) < found.statistic
    assert found.statistic <= found.critical_value(found.pvalue - 0.001)
    assert found.path[found.date] == found.statistic and len(found.path) == 102
    with pytest.raises(ValueError, match="needs draws"):
        res.test_stability(bootstrap=False)
