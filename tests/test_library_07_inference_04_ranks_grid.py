"""Exported from nbs/library/07_inference/04_ranks_grid.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.sample import prepare
from cmar._estimation.terms import Specification
from cmar._inference.ranks.grid import RankGrid


def test_likelihoods_are_nested():
    def nested(llf):
        return bool((np.diff(llf, axis=1) > -1e-6).all() and (np.diff(llf, axis=2) > -1e-6).all())

    values = cmar.Process.random((4, 3), (2, 2), rng=0).simulate(25, rng=0, draws=30)
    grid = RankGrid(prepare(values, Specification(2)), thorough=False, tol=1e-3)
    for pair in reversed(list(np.ndindex(3, 3))):
        grid.fit(pair)
    assert not nested(grid.llf[:, :3, :3])
    grid.nest()
    assert nested(grid.llf[:, :3, :3])
    assert np.array_equal(grid.at((2, 1), np.arange(30)).llf, grid.llf[:, 2, 1])
