"""Exported from nbs/paper/14_monte_carlo.ipynb. Edit the notebook, not this file."""

import numpy as np
import pandas as pd

import cmar
from cmar._inference.ranks.two_step import check_pairs
from cmar._replication.exhibits import gap
from cmar._replication.experiments import (
    FIXED,
    NO_TERMS,
    accuracy,
    hypotheses,
    random_draws,
    rejections,
    selection,
)
from cmar._replication.published import D_FALLS, published
from cmar.theory.algebra import complement


def generators(count):
    return [np.random.default_rng(seed) for seed in range(count)]


def study(experiment, draws, **grid):
    return cmar.run_study(experiment, grid, draws, rng=1, stacked=True, chunk=250, progress=False)


def test_the_stack_follows_the_design_of_section_5():
    processes, values = random_draws(generators(3), (4, 3), (2, 1), 50)
    for path, rng in zip(values, generators(3), strict=True):
        process = cmar.Process.random((4, 3), (2, 1), rng)
        assert np.allclose(path, process.simulate(50, rng, burn=100))
        assert process.is_stable() and not process.tau[:2].any() and not process.phi[:2].any()


def test_figure_1_measures_the_distance_between_projectors():
    found = accuracy(generators(3), (4, 3), (2, 2), 100)
    processes, values = random_draws(generators(3), (4, 3), (2, 2), 100)
    for draw, (process, x) in enumerate(zip(processes, values, strict=True)):
        matrix = cmar.CMAR(x, (2, 2), deterministic="none").fit("projected")
        vector = cmar.johansen(x, order=1, deterministic="none").eigenvectors
        for name, beta in [("projected", matrix.beta.values), ("cvar", np.asarray(vector)[:, :10])]:
            difference = beta @ np.linalg.pinv(beta) - process.beta @ np.linalg.pinv(process.beta)
            assert np.isclose(found[name][draw], np.linalg.norm(difference, 2))


def test_figure_1_favours_the_matrix_model_at_low_ranks():
    small = study(accuracy, 60, shape=[(4, 3)], ranks=[(1, 1), (3, 2)], nobs=[100, 500])
    medians = small.values[["projected", "cvar"]].groupby(["ranks", "nobs"]).median()
    ratio = medians["cvar"] / medians["projected"]
    assert ratio["(1, 1)"].min() > 5 and ratio["(3, 2)"].between(0.4, 2).all()
    assert (medians.xs(500, level="nobs") < medians.xs(100, level="nobs") / 2).all(axis=None)
    medians.round(3)


def test_table_1_follows_section_4_1():
    outcomes = selection(generators(8), (4, 3), (2, 2), 100)["projected"]
    assert len(set(outcomes)) > 1
    for x, name in zip(random_draws(generators(8), (4, 3), (2, 2), 100)[1], outcomes, strict=True):
        pairs = [(2, 2), (3, 1)]
        assert check_pairs(x, pairs, NO_TERMS).outcome[0] == {
            "right": "(2, 2)",
            "wrong": "(3, 1)",
        }.get(name, name)


def small_table_1():
    return study(selection, 150, shape=[(4, 3)], ranks=[(2, 2)], nobs=[100, 1000])


def test_table_1_and_section_5_2_replicate_in_pattern():
    draws = small_table_1().values.droplevel(["shape", "ranks"])
    shares = 100 * draws["projected"].groupby("nobs").value_counts(normalize=True).unstack(
        fill_value=0
    )
    assert shares.loc[1000, "right"] > shares.loc[100, "right"] + 15 and shares["wrong"].max() < 8
    assert shares.loc[1000, "neither"] < shares.loc[100, "neither"] / 2
    assert abs(gap(shares.loc[1000, "both"], 150, published(1)["4 x 3 (2, 2)", 1000, "both"])) < 3
    falls = 100 * (draws.loc[1000, "d"] < draws.loc[100, "d"]).mean()
    assert abs(gap(falls, 150, D_FALLS)) < 3 and draws["d"].min() >= 1 - 1e-12
    shares.round(1)


def test_table_2_tests_true_nulls_and_table_3_false_ones():
    def holds(null, adjustment, relations):
        if null.contains is not None:
            return np.allclose(complement(relations).T @ null.contains, 0)
        span, matrix = (
            (null.span, relations) if null.adjustment is None else (null.adjustment, adjustment)
        )
        return span is None or np.allclose(complement(span).T @ matrix, 0)

    true = [
        name
        for name, (rows, columns) in hypotheses().items()
        if holds(rows, FIXED.tau, FIXED.gamma) and holds(columns, FIXED.phi, FIXED.theta)
    ]
    assert true == list(published(2).index.unique("null")) and FIXED.is_stable()


def test_table_2_and_table_3_need_500_draws():
    shares = np.concatenate([published(2), published(3)]) / 100
    possible = [n for n in range(1, 1000) if np.allclose(shares * n, np.round(shares * n), rtol=0)]
    assert possible == [500]


def test_table_2_and_table_3_replicate_at_100_dates():
    theirs = pd.concat([published(2), published(3)]).xs(100, level="T")
    ours = 100 * study(rejections, 500, nobs=[100]).mean.loc[100, theirs.index]
    assert gap(ours, 500, theirs).abs().max() < 3
    pd.DataFrame({"published": theirs, "ours": ours, "gap": gap(ours, 500, theirs)}).round(1)
