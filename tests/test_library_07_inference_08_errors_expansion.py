"""Exported from nbs/library/07_inference/08_errors_expansion.ipynb. Edit the notebook, not this file."""

from dataclasses import replace

import numpy as np
from numpy.testing import assert_allclose

import cmar
from cmar._estimation.information import slices
from cmar._estimation.rrr import transposed
from cmar._inference.errors.expansion import Expansion

estimate = cmar.CMAR(cmar.datasets.load("example"), (1, 2), 2, "restricted-trend").fit()._estimate


def test_the_blocks_and_the_slopes_describe_the_same_step():
    fit = cmar.CMAR(cmar.datasets.load("example"), (1, 2), order=2).fit()._estimate
    p, expansion = fit.process, Expansion(fit)
    b = 1e-8 * np.random.default_rng(0).standard_normal(len(expansion.moving))

    def step(name, side=0, k=0):
        return np.tensordot(b, expansion.slopes((name, side, k)), 1)

    rows = p.tau + step("tau"), p.gamma + step("gamma")
    columns = p.phi + step("tau", 1), p.theta + step("gamma", 1)
    pair = [p.short_run[0][side] + step("short_run", side, 1) for side in (0, 1)]
    moved = replace(fit, process=cmar.Process(*rows, *columns, [pair]))
    change = 0
    for (side, left, data), at in zip(expansion.blocks, slices(expansion.blocks), strict=True):
        part = left[0] @ b[at].reshape(left.shape[2], -1) @ data[0].swapaxes(0, 1)
        change += (transposed(part) if side else part) * expansion.unit
    assert np.abs(change).max() > 1e-8
    assert_allclose(fit.residuals - moved.residuals, change, atol=1e-12)
    assert_allclose(moved.coefficients[0] - fit.coefficients[0], step("term"), atol=1e-12)
