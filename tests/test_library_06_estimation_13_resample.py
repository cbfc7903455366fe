"""Exported from nbs/library/06_estimation/13_resample.ipynb. Edit the notebook, not this file."""

from dataclasses import replace

import numpy as np
from scipy.stats import betabinom

import cmar
from cmar._estimation.resample import STAGES, _is_clear, chunk_size, resample


def test_each_date_keeps_its_residual_up_to_sign():
    x = cmar.datasets.load("example")
    fit = cmar.CMAR(x, (1, 2), order=2, deterministic="trend", seasons=4).fit()._estimate
    series = resample(fit, 3, np.random.default_rng(0))
    assert series.shape == (3, *x.shape) and np.array_equal(series[2, :2], x.values[:2])
    history = np.stack([series[:, :-2], series[:, 1:-1]], axis=2)
    signs = (series[:, 2:] - fit.process.step(history) - fit.inputs(2, 200)) / fit.residuals
    assert np.allclose(np.abs(signs), 1) and np.allclose(signs, signs[..., :1, :1])
    assert abs(signs.mean()) < 4 / np.sqrt(3 * 198)


def test_resampled_shocks_are_runs_of_residuals():
    fit = cmar.CMAR(cmar.datasets.load("example"), (1, 2), order=2, seasons=4).fit()._estimate
    new = resample(fit, 1, np.random.default_rng(0), "resample", block=6)[0]
    history = np.stack([new[:-2], new[1:-1]], axis=1)
    shocks = new[2:] - fit.process.step(history) - fit.inputs(2, 200)
    distance = np.abs(shocks[:, None] - fit.residuals).max(axis=(2, 3))
    assert distance.min(axis=1).max() < 1e-9
    assert np.all(np.diff(distance.argmin(axis=1).reshape(-1, 6)) % 198 == 1)


def test_resampled_shocks_are_centred():
    walks = np.random.default_rng(0).normal(1.0, 1.0, (60, 2, 2)).cumsum(axis=0)
    fit = cmar.CMAR(walks, (0, 0), deterministic="none").fit()._estimate  # it leaves the drift in
    changes = np.diff(resample(fit, 50, np.random.default_rng(0), "resample"), axis=1)
    assert fit.residuals.mean() > 0.8 and abs(changes.mean()) < 4 / np.sqrt(changes.size)


def test_large_problems_get_small_chunks():
    fit = cmar.CMAR(cmar.datasets.load("example"), (1, 2)).fit()._estimate
    assert chunk_size(fit) == 125
    assert chunk_size(replace(fit, values=np.broadcast_to(0.0, (500, 100, 100)))) == 1


def test_stopping_early_keeps_the_size():
    chances, done, ends = np.ones(1), 0, []  # of each count of larger draws, for a uniform p-value
    for total in STAGES:
        counts, new = np.arange(total + 1), np.zeros(total + 1)
        for k, chance in enumerate(chances):
            new += chance * betabinom.pmf(counts - k, total - done, k + 1, done - k + 1)
        over = np.array([_is_clear(0.5, 1.0 * (counts[:-1] < k)) or total == 499 for k in counts])
        ends += zip((1 + counts[over]) / (1 + total), new[over], strict=True)
        chances, done = new * ~over, total
    for level in 0.01, 0.05, 0.1:
        assert abs(sum(chance for p, chance in ends if p <= level) / level - 1) < 0.11
