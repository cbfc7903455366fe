"""Exported from nbs/library/07_inference/01_unit_root.ipynb. Edit the notebook, not this file."""

import warnings

import numpy as np
import pytest
from statsmodels.tsa.stattools import adfuller

from cmar._estimation.terms import Specification
from cmar._inference.unit_root import adf_pvalue, adf_statistic


def test_adf_matches_statsmodels():
    walks = np.random.default_rng(0).standard_normal((2, 2, 60)).cumsum(axis=-1)
    for regression in ("n", "c", "ct"):
        for lags in (0, 1, 4):
            ours = adf_statistic(walks, lags, regression)
            with warnings.catch_warnings(action="ignore", category=FutureWarning):
                theirs = [adfuller(y, lags, regression, autolag=None) for y in walks.reshape(4, 60)]
            both = np.column_stack([ours.ravel(), adf_pvalue(ours, regression).ravel()])
            assert np.allclose(both, [(t[0], t[1]) for t in theirs], atol=1e-9)


def test_adf_removes_extra_regressors():
    walk = np.random.default_rng(1).standard_normal(80).cumsum()
    dummies = Specification(seasons=4).regressors(0, 80)
    seasonal = walk + dummies @ [5.0, -3.0, 2.0]
    assert np.isclose(
        adf_statistic(seasonal, 1, "c", dummies), adf_statistic(walk, 1, "c", dummies)
    )
    assert not np.isclose(adf_statistic(seasonal, 1), adf_statistic(walk, 1), atol=0.01)
    spoilt = walk + 99 * (np.arange(80) == 40)
    assert np.isclose(*adf_statistic([walk, spoilt], 2, gaps=[40]))
    with pytest.raises(ValueError, match="with 4 lags needs at least 12, and there are 11"):
        adf_statistic(walk[:11], 4)
