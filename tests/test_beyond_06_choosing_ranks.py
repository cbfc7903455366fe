"""Exported from nbs/beyond/06_choosing_ranks.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.sample import prepare
from cmar._estimation.terms import Specification
from cmar._inference.ranks.search import (
    candidate_pairs,
    choose_ranks,
)


def random_sample(shape, ranks, nobs, draws, seed=0):
    """A stack from Section 5's design, with new parameters in each draw."""
    rng = np.random.default_rng(seed)
    paths = [cmar.Process.random(shape, ranks, rng).simulate(nobs, rng) for _ in range(draws)]
    return prepare(np.array(paths), Specification())


quick = {"spec": Specification(), "thorough": False, "tol": 1e-3}


def test_the_search_agrees_with_the_full_grid():
    sample = random_sample((6, 5), (2, 1), 100, 8)
    search = choose_ranks(sample, **quick)
    every = choose_ranks(sample, pairs=candidate_pairs((6, 5)), **quick)
    assert np.array_equal(search.ranks, every.ranks)
    assert np.all(search.ranks == (2, 1), axis=1).sum() >= 6
    assert np.isfinite(search.values).sum() < 0.45 * np.isfinite(every.values).sum()


def test_table_1_bic_finds_the_pair_given_the_total_rank():
    scores = choose_ranks(random_sample((4, 3), (2, 2), 100, 60), Specification(), [(2, 2), (3, 1)])
    assert np.all(scores.ranks == (2, 2), axis=1).sum() >= 57


def test_bic_overfits_wide_panels_with_a_free_constant():
    walks = np.random.default_rng(0).standard_normal((40, 100, 2, 12)).cumsum(axis=1)
    false_relation = {}
    for case in ("none", "restricted-constant", "constant"):
        spec = Specification(1, case)
        scores = choose_ranks(
            prepare(walks, spec), spec, [(0, 0), (1, 0)], thorough=False, tol=1e-3
        )
        false_relation[case] = float(scores.ranks[:, 0].mean())
    assert false_relation["none"] < 0.1 and false_relation["constant"] > 0.7
    false_relation


def test_the_order_of_the_european_panel_is_a_close_call():
    europe = cmar.datasets.load("pwt").sel(
        rows=["consumption", "output"], columns=["Belgium", "Germany", "Austria"]
    )
    orders = {top: cmar.select_order(europe, top) for top in (2, 4)}
    assert orders[2].order == 1 and orders[4].order == 3
    assert cmar.select_ranks(europe, 1).ranks == cmar.select_ranks(europe, 3).ranks == (1, 2)
    orders[4]
