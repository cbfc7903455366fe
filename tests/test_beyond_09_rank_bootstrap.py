"""Exported from nbs/beyond/09_rank_bootstrap.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.resample import resample
from cmar._estimation.sample import prepare
from cmar._estimation.terms import Specification
from cmar._inference.ranks.bootstrap import (
    RankTest,
    RankTester,
    rank_ratio,
    rank_ratios,
    sequential_ranks,
)
from cmar._inference.ranks.grid import RankGrid


def test_the_ratio_is_the_trace_statistic_for_one_column():
    x = cmar.datasets.load("typical")
    grid = RankGrid(prepare(x.vec().values, Specification(2, "restricted-constant")))
    trace = cmar.johansen(x, 2, "restricted-constant").trace
    for r in (0, 3, 5):
        grid.fit((r, 0))
        assert np.isclose(rank_ratio(grid, (r, 0), 0)[0], trace[r])

    grid = RankGrid(prepare(x.values, Specification()))
    grid.fit((1, 3))
    assert rank_ratio(grid, (1, 3), 0)[0] < 1e-5


def prepared(values, deterministic="none"):
    spec = Specification(1, deterministic)
    return RankTester(values, np.empty((len(values), 0)), spec, RankGrid(prepare(values, spec)))


def test_the_bootstrap_reproduces_the_null_distribution():
    wide = cmar.Process([-0.4, 0.1], [1, -1], np.empty((8, 0)), np.empty((8, 0)))
    stack = wide.simulate(100, rng=0, draws=150)
    fresh = RankGrid(prepare(stack, Specification(1, "constant")), thorough=False, tol=1e-3)
    fresh.fit((1, 0))
    ratios = rank_ratio(fresh, (1, 0), 0)

    tester = prepared(stack[0], "constant")
    draws = tester((1, 0), 0, 150, rng=0, progress=False).draws
    drifting = cmar.CMAR(stack[0], (1, 0)).fit()._estimate
    naive = rank_ratios(
        drifting, drifting.spec, 0, resample(drifting, 150, np.random.default_rng(0))
    )
    error = 3 * np.sqrt((draws.var() + ratios.var()) / 150)
    assert abs(draws.mean() - ratios.mean()) < error < ratios.mean() - naive.mean()
    assert tester((0, 0), 0, 19, rng=0, progress=False).pvalue == 0.05
    print(f"means: true {ratios.mean():.1f}, ours {draws.mean():.1f}, naive {naive.mean():.1f}")


def test_the_sequence_corrects_a_wrong_first_guess():
    def answering(truth):
        def test(null, side):
            statistic = 1.0 if null[side] < truth(null)[side] else -1.0
            return RankTest(side, null, statistic, np.zeros(99), 1.0)

        return test

    ranks, tests, settled = sequential_ranks(answering(lambda null: (2, 1)), (4, 3), (0, 0), 0.05)
    assert ranks == (2, 1) and settled
    assert [t.null for t in tests] == [(0, 1), (1, 1), (2, 1), (2, 0), (2, 1)]
    quarrel = answering(lambda null: (null[1], 1 - null[0]))
    assert not sequential_ranks(quarrel, (2, 2), (0, 0), 0.05)[2]


def test_an_understated_column_rank_misleads_the_row_test():
    stack = cmar.datasets.example_process().simulate(200, rng=0, draws=100)  # true ranks (1, 2)
    grid, rejected = RankGrid(prepare(stack, Specification()), thorough=False, tol=1e-3), {}
    for r2 in (2, 0):
        grid.fit((1, r2))
        draws = prepared(stack[0])((1, r2), 0, 199, rng=0, progress=False).draws
        exceeds = rank_ratio(grid, (1, r2), 0) > np.quantile(draws, 0.95)
        rejected[f"given r2 = {r2}"] = int(exceeds.sum())
    assert rejected["given r2 = 2"] <= 13 and rejected["given r2 = 0"] >= 20
    rejected
