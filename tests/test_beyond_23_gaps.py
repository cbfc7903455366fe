"""Exported from nbs/beyond/23_gaps.ipynb. Edit the notebook, not this file."""

import numpy as np
import pandas as pd

import cmar

x = cmar.datasets.load("commercial-paper")
model = {"ranks": (1, 2), "order": 2, "deterministic": "restricted-constant"}


def test_skipping_is_a_run_of_impulses():
    res = cmar.CMAR(x, **model, missing="skip").fit()
    filled = cmar.MatrixSeries(np.nan_to_num(x.values, nan=50), x.rows, x.columns, x.index)
    other = cmar.CMAR(filled, **model, impulses=res.skipped).fit()
    assert np.allclose(res.process.companion(), other.process.companion(), atol=1e-4)
    assert np.allclose(res.sigma * res.nobs, other.sigma * other.nobs, rtol=1e-4)
    assert res.nobs == len(x) - 2 - len(res.skipped) == other.nobs - len(res.skipped)


truth = cmar.datasets.example_process()


def momentum(share, seed):
    """The mean own effect of a lagged change, with the gaps skipped and with them bridged."""
    rng = np.random.default_rng(seed)
    values = truth.simulate(400, rng=rng)
    values[1:-1][rng.uniform(size=398) < share] = np.nan
    lines = pd.DataFrame(values.reshape(400, 6)).interpolate().to_numpy().reshape(values.shape)
    fits = (cmar.VECM(y, rank=5, order=2, missing="skip").fit() for y in (values, lines))
    return [np.diag(res.lags[0]).mean() for res in fits]


def test_bridging_invents_momentum_and_skipping_does_not():
    shares = [0, 0.05, 0.1, 0.2]
    found = np.array([[momentum(share, seed) for seed in range(20)] for share in shares])
    mean, error = found.mean(axis=1), found.std(axis=1) / np.sqrt(20)
    assert abs(mean[-1, 0]) < 3 * error[-1, 0] and mean[-1, 1] > 10 * error[-1, 1]
