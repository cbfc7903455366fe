"""Exported from nbs/library/06_estimation/04_climb.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.climb import _Runs, climb, rounding
from cmar._estimation.ml import Alternation
from cmar._estimation.sample import prepare
from cmar._estimation.sides import Side
from cmar._estimation.terms import Specification


def test_a_stack_gives_the_fits_of_its_members():
    rng, steps = np.random.default_rng(0), Alternation((2, 1))
    x = np.stack([cmar.Process.random((4, 3), (2, 1), rng).simulate(150, rng) for _ in range(8)])

    def fit(values):
        sample = prepare(values, Specification(1, "restricted-constant"))
        return climb(sample, steps.cold(sample), steps, 1e-9, 500).unscaled(sample)

    together = fit(x)
    assert len(set(together.n_iter)) > 1 and set(together.stop) == {"converged"}
    for i, values in enumerate(x):
        assert np.allclose(fit(values).process().impact, together.process(i).impact, atol=1e-5)


def test_a_run_that_breaks_down_leaves_the_others_alone():
    sample = prepare(cmar.datasets.load("example").values, Specification())
    steps = Alternation((1, 2))
    good = steps.cold(sample)
    bad = Side(good.alpha, good.beta, good.short_run, 0 * good.whiten)
    ends = climb(sample, Side.join([good, bad, good]), steps, 1e-8, 100)
    assert ends.llf[1] == -np.inf
    assert np.allclose(ends.llf[[0, 2]], climb(sample, good, steps, 1e-8, 100).llf, rtol=1e-12)


def test_a_long_series_stops_at_its_rounding_error():
    truth, steps = cmar.Process.random((4, 3), (2, 2), rng=0), Alternation((2, 2))
    values = truth.simulate(20_000, rng=0)
    quick, slow = (
        climb(sample, steps.cold(sample), steps, 1e-12, 60)
        for sample in (prepare(values, Specification(), keep_data=keep) for keep in (False, True))
    )
    assert quick.stop[0] == "converged" and abs(quick.llf[0] - slow.llf[0]) < 1e-3
    assert np.allclose(quick.process().impact, slow.process().impact, atol=1e-5)


def test_a_loss_is_rejected_and_two_quiet_rounds_end_a_run():
    side, one = Side.neutral(1, 2, 1, 1), np.ones(1)
    runs, seen = _Runs(0, side, side, side, 1e-3, -np.inf, 0.01 * one, one > 0, 0, True, 0, 1), []
    for height in (1, 2, 1.5, 2 + 5e-4, 2):
        runs.judge(side, side, height * one)
        runs.plain = one < 0
        seen.append((runs.accepted[0], runs.quiet[0], round(1000 * runs.damping[0])))
    assert seen == [(True, 0, 10), (True, 0, 1), (False, 0, 30), (True, 1, 3), (True, 2, 0)]
    sample, steps = (
        prepare(cmar.datasets.load("example").values, Specification()),
        Alternation((1, 2)),
    )
    top = climb(sample, steps.cold(sample), steps, 1e-10, 100)
    assert climb(sample, top.column, steps, 1e-6, 100).n_iter[0] == 3
    long = cmar.Process.random((4, 3), (2, 2), rng=0).simulate(10_000, rng=0)
    assert 1e-7 < rounding(prepare(long, Specification()))[0] < 1e-4
