"""Exported from nbs/library/06_estimation/03_scoring.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.ml import Alternation
from cmar._estimation.rrr import transposed
from cmar._estimation.sample import prepare
from cmar._estimation.scoring import (
    glide,
    look_ahead,
)
from cmar._estimation.sides import Side, gaussian, sides_of
from cmar._estimation.terms import Specification


def test_looking_ahead_beats_plain_rounds_by_either_route():
    p = cmar.Process.random((5, 4), (2, 2), rng=1, order=2)
    x, steps, proposals = p.simulate(2000, rng=1), Alternation((2, 2)), []
    for keep_data in (False, True):
        sample = prepare(x, Specification(2), keep_data=keep_data)
        before = steps(sample, sides_of(p)[1].rescaled(sample.column_scale))[1]
        row, column = steps(sample, before)
        ahead = look_ahead(sample, steps, before, row, column, np.array([1e-6]))
        proposals.append(steps.coefficients(ahead))
        for _ in range(3):
            row, column = steps(sample, column)
        assert gaussian(sample, *steps(sample, ahead)) > gaussian(sample, row, column)
    assert np.allclose(*proposals, atol=1e-5)


def test_damping_and_reach_shorten_the_step():
    x = cmar.Process.random((5, 4), (2, 2), rng=1).simulate(2000, rng=1)
    sample, steps = prepare(x, Specification()), Alternation((2, 2))
    row, column = steps(sample, before := steps.cold(sample))
    far = Side(before.alpha + 1e4, before.beta, before.short_run, before.whiten)
    held = look_ahead(sample, steps, before, row, column, np.array([1e9]))
    free = look_ahead(sample, steps, far, row, column, np.array([1e-6]))
    assert np.allclose(held.alpha, column.alpha, atol=1e-6)
    reach = 1 + max(abs(column.alpha).max(), abs(column.beta).max())
    assert 0.01 * reach < abs(free.alpha - column.alpha).max() < 1.001 * reach


def test_glide_extrapolates_the_product():
    old = sides_of(cmar.Process.random((2, 4), (1, 2), rng=0, order=2))[1]
    new = Side(old.alpha[..., ::-1], 2 * old.beta[..., ::-1], 2 * old.short_run, old.whiten)
    ahead = glide(old, new, np.array([0.5]))
    assert np.allclose(ahead.alpha @ transposed(ahead.beta), 2.5 * old.alpha @ transposed(old.beta))
    assert np.allclose(ahead.short_run, 2.5 * old.short_run)
