"""Exported from nbs/library/12_selection/04_johansen.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest

import cmar
from cmar._selection.johansen import johansen


def test_johansen_agrees_with_the_fitted_vecm():
    x = cmar.datasets.load("example")
    tests = johansen(x, order=2, deterministic="restricted-trend")
    assert np.isclose(tests.trace[3], 2 * (tests.fit(6).llf - tests.fit(3).llf))
    assert np.isclose(tests.max_eigen[3], 2 * (tests.fit(4).llf - tests.fit(3).llf))
    leading = tests.eigenvectors.to_numpy()[:, : tests.rank]
    assert cmar.theory.subspace_distance(leading, tests.beta.to_numpy()) < 1e-8
    with pytest.warns(cmar.CmarWarning, match="too short for the tables of 6 series at order 2"):
        johansen(x.values[:35], order=2, bootstrap=0)
