"""Exported from nbs/library/06_estimation/18_search.ipynb. Edit the notebook, not this file."""

from dataclasses import replace

import numpy as np

import cmar
from cmar._estimation.alternation import Alternation
from cmar._estimation.ml import CMARModel
from cmar._estimation.optimizer import maximize
from cmar._estimation.sample import prepare
from cmar._estimation.search import (
    fit_ml,
    places,
    search,
)
from cmar._estimation.sides import Side
from cmar._estimation.terms import Specification


def test_repeats_and_breakdowns_have_no_place():
    found = places(np.array([0, 1, 0, 0, 1]), np.array([-3, -7, -1, -3.002, -np.inf]))
    assert found.tolist() == [1, 0, 0, np.inf, np.inf]
    found


def test_runs_and_known_peaks_are_compared_in_the_same_units():
    sample, seen = prepare(1e3 * cmar.datasets.load("example").values, Specification()), []

    def watch(count, llf, gain):
        seen.append(llf[0])
        return np.zeros(1, dtype=bool)

    likelihood = Alternation.of(CMARModel((1, 2)), sample)
    maximize(likelihood, likelihood.begin(likelihood.first_starts()[0]), 1e-8, 100, watch)
    assert abs(sample.log_unit) > 1000 and abs(seen[-1] - search(likelihood).llf[0]) < 1e-5


def test_a_run_that_breaks_down_sinks_no_fit():
    values = cmar.datasets.example_process().simulate(100, rng=0, draws=3)
    sample, start = prepare(values, Specification()), Side.neutral(3, 3, 2, 1)
    start = replace(start, whiten=start.whiten * np.array([1, 0, 1])[:, None, None])
    found = fit_ml(sample, (1, 2), starts=[start], thorough=False)
    assert np.allclose(found.llf, fit_ml(sample, (1, 2)).llf, rtol=0, atol=1e-6)
