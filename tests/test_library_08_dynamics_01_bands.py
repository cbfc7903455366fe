"""Exported from nbs/library/08_dynamics/01_bands.ipynb. Edit the notebook, not this file."""

from functools import partial

import numpy as np

import cmar
from cmar._dynamics.bands import band, refitted
from cmar._estimation.resample import guarded, resample


def test_a_broken_series_costs_only_itself():
    fit = cmar.CMAR(cmar.datasets.load("example"), (1, 2)).fit()._estimate
    stack = resample(fit, 5, np.random.default_rng(0), "resample")
    task = partial(refitted, fit, lambda p: p.impact)
    whole = guarded(task, stack)
    stack[3], whole[3] = 0.0, np.nan
    assert np.allclose(guarded(task, stack), whole, atol=2e-3, equal_nan=True)


def test_a_band_keeps_the_skew_and_drops_the_bias():
    draws = np.arange(1.0, 200.0) ** 2
    assert np.allclose(band(np.array(0.0), draws, 0.05), [5**2 - 100**2, 195**2 - 100**2])


def test_the_series_behind_a_band_have_no_drift_of_their_own():
    drifting = np.random.default_rng(0).normal(1.0, size=(100, 2, 2)).cumsum(axis=0)
    fit = cmar.CMAR(drifting, (0, 0), deterministic="none").fit()._estimate
    changes = np.diff(resample(fit, 50, np.random.default_rng(1), "resample", block=3), axis=1)
    assert fit.residuals.mean() > 0.9 and abs(changes.mean()) < 4 / np.sqrt(changes.size)
