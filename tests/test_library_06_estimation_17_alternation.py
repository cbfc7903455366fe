"""Exported from nbs/library/06_estimation/17_alternation.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.alternation import (
    Alternation,
    _moved,
    _point,
)
from cmar._estimation.ml import CMARModel
from cmar._estimation.optimizer import maximize
from cmar._estimation.sample import prepare
from cmar._estimation.sides import gaussian, sides_of
from cmar._estimation.terms import Specification


def test_a_side_can_be_moved_to_any_other_of_its_rank():
    here, there = (sides_of(cmar.Process.random((2, 4), (1, 2), k, order=2))[1] for k in (0, 1))
    assert np.allclose(_point(_moved(here, _point(there) - _point(here))), _point(there))


def run(sample, ranks, tol=1e-9, max_iter=500):
    """One run on each series, from the cold start."""
    likelihood = Alternation.of(CMARModel(ranks), sample)
    start = likelihood.begin(likelihood.first_starts()[0])
    return likelihood.fits(*maximize(likelihood, start, tol, max_iter))


def test_looking_ahead_beats_plain_rounds_by_either_route():
    values, model = (
        cmar.Process.random((8, 7), (3, 3), rng=0).simulate(1000, rng=0),
        CMARModel((3, 3)),
    )
    for keep_data in (False, True):
        sample = prepare(values, Specification(), keep_data=keep_data)
        fast, column = run(sample, (3, 3), tol=1e-6), model.cold(sample)
        for _ in range(3 * fast.n_iter[0]):
            row, column = model.round(sample, column)
        assert fast.n_iter[0] < 15 and fast.llf > gaussian(sample, row, column) - sample.log_unit


def test_a_stack_gives_the_fits_of_its_members():
    rng, spec = np.random.default_rng(0), Specification(1, "restricted-constant")
    x = np.stack([cmar.Process.random((4, 3), (2, 1), rng).simulate(150, rng) for _ in range(8)])
    together = run(prepare(x, spec), (2, 1))
    assert len(set(together.n_iter)) > 1 and set(together.stop) == {"converged"}
    for i, values in enumerate(x):
        alone = run(prepare(values, spec), (2, 1))
        assert np.allclose(alone.process().impact, together.process(i).impact, atol=1e-5)


def test_a_long_series_stops_at_its_rounding_error():
    values = cmar.Process.random((4, 3), (2, 2), rng=0).simulate(20_000, rng=0)
    samples = [prepare(values, Specification(), keep_data=keep) for keep in (False, True)]
    quick, slow = (run(sample, (2, 2), 1e-12, 60) for sample in samples)
    assert 1e-7 < Alternation.of(CMARModel((2, 2)), samples[0]).rounding[0] < 1e-4
    assert quick.stop[0] == "converged" and abs(quick.llf[0] - slow.llf[0]) < 1e-3
    assert np.allclose(quick.process().impact, slow.process().impact, atol=1e-5)
