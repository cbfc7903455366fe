"""Exported from nbs/library/07_inference/14_ends.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest

import cmar
from cmar._inference.ends import FreeCoefficients, _crossing
from cmar._inference.errors.covariance import ParameterCovariance

regions = ["East Coast", "Midwest", "West Coast"]
x = cmar.datasets.load("fuel").sel(["regular", "diesel"], regions, start="1995", end="2019")
res = cmar.CMAR(x, (1, 2), order=2).fit()
columns = FreeCoefficients.of(ParameterCovariance(res._estimate), ("gamma", 1, 0))


def test_the_crossing_of_a_known_profile():
    grid = np.array([0.6, 1, 1.6, 3, 8, 100])
    assert _crossing(grid, (grid / 1.3) ** 2) == pytest.approx(1.3)
    assert _crossing(grid, grid**2 / (1 + 0.75 * grid**2)) == pytest.approx(2, rel=0.05)
    assert _crossing(grid, grid**2 / (1 + 1.1 * grid**2)) == np.inf
