"""Exported from nbs/library/06_estimation/23_refit.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.refit import refit


def test_refitting_the_data_gives_the_estimate_back():
    x = cmar.datasets.load("example")
    model = cmar.CMAR(x, (1, 2), order=2)
    fits = [model.fit(), model.fit("projected"), cmar.MECM(x, (1, 1)).fit()]
    for null in ({"gamma": [1, -1]}, {"phi": np.eye(3)[:, :2]}):
        fits += [res.test(**null).restricted for res in fits[:2]]
    for res in fits:
        again = refit(res._estimate, x.values[None])
        assert abs(again.llf[0] - res.llf) < 1e-3
        assert np.allclose(again.process(0).impact, res.process.impact, atol=2e-3)
