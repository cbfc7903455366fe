"""Exported from nbs/library/06_estimation/02_sample.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.sample import prepare
from cmar._estimation.terms import Specification


def test_both_routes_pool_the_same_moments_as_the_definition():
    rng = np.random.default_rng(0)
    x = rng.normal(size=(2, 700, 15, 10)).cumsum(axis=1) * np.logspace(
        -3, 3, 10
    )  # two runs of dates
    right = rng.normal(size=(2, 4, 10, 3))
    for keep_data in (False, True):
        sample = prepare(x, Specification(2, "constant"), keep_data=keep_data)
        y = x[1] / np.outer(sample.row_scale, sample.column_scale)
        slots = [np.diff(y, axis=0)[:-1], y[1:-1], y[1:-1], np.diff(y, axis=0)[1:]]
        lag, level, offset, change = (
            (s - s.mean(0)) @ r for s, r in zip(slots, right[1], strict=True)
        )
        pooled = np.hstack(np.concatenate([lag, level, change - offset], axis=1))
        assert np.allclose(sample.pool(right)[1], pooled @ pooled.T / pooled.shape[1])
        alone = prepare(x[1], Specification(2, "constant"), keep_data=keep_data)
        twice = prepare(x[[1, 1]], Specification(2, "constant"), keep_data=keep_data)
        assert np.allclose(alone.pool(right), twice.pool(right))
        assert np.allclose(sample.pool(right[:, :2]), sample.pool(right)[:, :30, :30])


def test_huge_levels_are_not_squared():
    x = cmar.datasets.load("example").values
    assert prepare(x + 1e6, Specification(1, "none")).products is None
    assert prepare(x + 1e6, Specification(1, "constant")).products is not None
