"""Exported from nbs/library/06_estimation/13_peaks.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.climb import climb
from cmar._estimation.ml import Alternation
from cmar._estimation.peaks import Peaks, climb_all, resumed
from cmar._estimation.sample import prepare
from cmar._estimation.sides import Fits, Side
from cmar._estimation.terms import Specification


def test_repeats_and_breakdowns_are_dropped():
    side, llf = Side.neutral(5, 2, 1, 1), np.array([-3, -7, -1, -3.002, -np.inf])
    ends = Peaks(
        Fits(side, side, llf, np.ones(5), np.full(5, "converged")), np.array([0, 1, 0, 0, 1])
    )
    peaks = ends.ranked()
    assert peaks.fits.llf.tolist() == [-1, -3, -7] and peaks.best.llf.tolist() == [-1, -7]
    peaks.draw, peaks.place


def test_a_resumed_climb_ends_where_an_unbroken_one_does():
    values = cmar.Process.random((4, 3), (2, 1), rng=0).simulate(100, rng=0, draws=3)
    sample, steps, some = prepare(values, Specification()), Alternation((2, 1)), np.array([2, 0])
    begun = climb_all(sample, some, [steps.cold(sample)[some]], steps, 1e-9, 2)
    ends = resumed(sample, begun, steps, 1e-9, 100).fits
    assert np.allclose(ends.llf, climb(sample, steps.cold(sample), steps, 1e-9, 100).llf[some])
    begun.fits.stop, ends.stop, ends.n_iter
