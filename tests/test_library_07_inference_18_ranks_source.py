"""Exported from nbs/library/07_inference/18_ranks_source.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest
from scipy.signal import lfilter

import cmar
from cmar._inference.ranks.source import draws_for, rank_source, without_needless_drift


def test_only_a_real_drift_is_kept():
    steps = np.random.default_rng(0).standard_normal((100, 2, 2))
    fits = [cmar.CMAR((steps + drift).cumsum(axis=0), (0, 0)).fit()._estimate for drift in (0, 1)]
    cases = [without_needless_drift(fit).spec.deterministic for fit in fits]
    assert cases == ["restricted-constant", "constant"]


def test_the_source_is_more_persistent_than_the_fit():
    shocks = np.random.default_rng(0).standard_normal((100, 8, 1))
    fit = cmar.VECM(lfilter([1], [1, -1.7, 0.7], shocks, axis=0), rank=0, order=2).fit()._estimate
    own, drawn = (np.trace(each.process.lags[0]) / 8 for each in (fit, rank_source(fit)))
    assert own + 0.015 < drawn and abs(drawn - 0.7) < abs(own - 0.7)


def test_the_draws_can_reach_the_level():
    fit = cmar.CMAR(cmar.datasets.load("example"), (1, 2)).fit()._estimate
    assert [draws_for(level, None, fit) for level in (0.05, 0.01)] == [None, 499]
    with pytest.raises(ValueError, match="no p-value can reach"):
        draws_for(0.05, 9, fit)
