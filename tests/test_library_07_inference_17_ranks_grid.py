"""Exported from nbs/library/07_inference/17_ranks_grid.ipynb. Edit the notebook, not this file."""

from dataclasses import replace

import numpy as np

import cmar
from cmar._estimation.terms import Specification
from cmar._inference.ranks.grid import RankGrid, embedded


def test_an_embedded_fit_is_the_same_process():
    x = cmar.datasets.load("example").values
    small = cmar.CMAR(x, (1, 1)).fit()._estimate
    large = embedded(small, (2, 2), 2)
    assert large.ranks == (2, 2) and np.allclose(large.step(x[:2]), small.process.step(x[1:2]))


def test_nest_repairs_a_fit_that_lies_below_a_smaller_one():
    x = cmar.datasets.load("example").values
    grid = RankGrid(x, np.empty((len(x), 0)), Specification())
    small, large = grid.fit((1, 1)), grid.fit((1, 2))
    grid.fits[1, 2] = replace(large, llf=small.llf - 1)
    grid.nest()
    assert np.isclose(grid.fits[1, 2].llf, cmar.CMAR(x, (1, 2), 1, "none").fit().llf, atol=0.01)
