"""Exported from nbs/library/06_estimation/15_bilinear.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.bilinear import (
    Bilinear,
)
from cmar._estimation.compressed import compress
from cmar._estimation.mecm import MECMModel
from cmar._estimation.ml import CMARModel
from cmar._estimation.scoring import Scoring
from cmar._estimation.terms import Specification


def test_gradient_and_information_agree_with_differences():
    x, rng = cmar.datasets.load("example").values, np.random.default_rng(0)
    data = compress(x, Specification(3, "restricted-trend"), np.empty((200, 0)))
    for model, covariance in [(CMARModel, "full"), (MECMModel, "scaled"), (CMARModel, "separable")]:
        mean = Bilinear(model((1, 2)), data)
        one, same = Scoring.of(mean, covariance), np.zeros(mean.size, dtype=int)
        at, moved = 0.1 * rng.normal(size=(1, mean.size)), 1e-5 * np.eye(mean.size)
        point = one.evaluate(at, one.begin(at).state)
        up, down = (one.take(same).evaluate(at + s * moved, point.state[same]).llf for s in (1, -1))
        assert np.allclose((up - down) / 2e-5, point.gradient[0], atol=1e-2, rtol=1e-4)
        up, down = (mean.linearized(at + s * moved, same).errors for s in (1, -1))
        slopes = (up - down).swapaxes(1, 2).reshape(mean.size, -1, 6) / 2e-5
        fitted = one.fits(point, np.ones(1), np.ones(1)).process().rescaled(data.rows, data.columns)
        weighted = slopes @ np.linalg.inv(fitted.transpose().sigma)
        dense = data.nobs * np.tensordot(weighted, slopes, ([1, 2], [1, 2]))
        assert np.allclose(dense, point.information[0], rtol=1e-4, atol=1e-3)
