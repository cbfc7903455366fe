"""Exported from nbs/library/08_dynamics/01_bands.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._dynamics.bands import Replicates, band, refit, resampled


def test_resampled_shocks_are_runs_of_residuals():
    fit = cmar.CMAR(cmar.datasets.load("example"), (1, 2), order=2, seasons=4).fit()._estimate
    new = resampled(fit, 1, np.random.default_rng(0), block=6)[0]
    history = np.stack([new[:-2], new[1:-1]], axis=1)
    shocks = new[2:] - fit.process.step(history) - fit.inputs(2, 200)
    distance = np.abs(shocks[:, None] - fit.residuals).max(axis=(2, 3))
    assert distance.min(axis=1).max() < 1e-9
    assert np.all(np.diff(distance.argmin(axis=1).reshape(-1, 6)) % 198 == 1)


def test_refitting_the_data_gives_the_estimate_back():
    x = cmar.datasets.load("example")
    model = cmar.CMAR(x, (1, 2), order=2)
    for res in (model.fit(), model.fit("projected"), cmar.MECM(x, (1, 1)).fit()):
        assert abs(refit(res._estimate, x.values[None]).llf[0] - res.llf) < 1e-3


def test_a_broken_series_costs_only_itself():
    fit = cmar.CMAR(cmar.datasets.load("example"), (1, 2)).fit()._estimate
    stack = resampled(fit, 5, np.random.default_rng(0), block=1)
    task = Replicates(fit, lambda p: p.impact)
    whole = task.evaluate(stack)
    stack[3] = 0.0
    assert np.allclose(task.evaluate(stack), np.delete(whole, 3, axis=0), atol=2e-3)


def test_a_band_keeps_the_skew_and_drops_the_bias():
    draws = np.arange(1.0, 200.0) ** 2
    assert np.allclose(band(np.array(0.0), draws, 0.05), [5**2 - 100**2, 195**2 - 100**2])
