"""Exported from nbs/library/12_selection/06_ranks.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest

import cmar
from cmar._selection.ranks import select_ranks


def test_every_method_finds_the_ranks_of_the_example():
    x = cmar.datasets.load("example")
    chosen = select_ranks(x, deterministic="none")
    assert chosen.ranks == (1, 2) and chosen.rank == 5
    alone = cmar.CMAR(x, (1, 1), deterministic="none").fit()
    line = chosen.table.loc[(1, 1), ["llf", "aic", "bic", "hqic"]]
    assert np.allclose(line, [alone.llf, alone.aic, alone.bic, alone.hqic], atol=0.01, rtol=0)
    assert select_ranks(x, deterministic="none", method="adf").ranks == (1, 2)
    assert select_ranks(x, 1, "none", "bootstrap", bootstrap=39, rng=0, progress=False).ranks == (
        1,
        2,
    )
    with pytest.raises(ValueError, match="No pair of ranks gives a 2 x 3 series total rank 1"):
        select_ranks(x, rank=1)


def test_the_criteria_are_those_of_the_textbooks():
    line = select_ranks(cmar.datasets.load("example").values[:200]).table.loc[(1, 2)]
    penalties = {"aic": 2, "bic": np.log(199), "hqic": 2 * np.log(np.log(199))}
    for name, penalty in penalties.items():
        assert np.isclose(line[name] + 2 * line["llf"], 25 * penalty)
