"""Exported from nbs/library/07_inference/07_errors_vector.ipynb. Edit the notebook, not this file."""

import numpy as np
from numpy.testing import assert_allclose

import cmar
from cmar._estimation.likelihoods import Moments
from cmar._inference.errors.vector import WithAdjustment


def test_the_point_gives_back_alpha_and_the_lags():
    fit = cmar.VECM(cmar.datasets.load("example"), (1, 2), 2).fit()._estimate
    p, data = fit.process, Moments(fit.values, fit.exog, fit.spec).compressed
    mean = WithAdjustment(data, p.ranks, fit.restrictions)
    found = mean.matrices(mean.point(p), p.gamma[None], p.theta[None], fit.pivots)
    assert_allclose(found["alpha", 0, 0][0], p.alpha, atol=1e-12)
    assert_allclose(found["lag", 0, 1][0], p.lags[0], atol=1e-12)
    [block.size for block in mean.derivatives(mean.point(p), np.arange(1))]
