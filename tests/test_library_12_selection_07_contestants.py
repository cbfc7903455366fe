"""Exported from nbs/library/12_selection/07_contestants.ipynb. Edit the notebook, not this file."""

import pytest

import cmar
from cmar._selection.contestants import Function, Question


def test_a_function_of_the_wrong_shape_is_named():
    last = Function("last", cmar.datasets.load("example"), lambda past, steps: past.values[-1])
    with pytest.raises(ValueError, match=r"'last' must return forecasts of shape \(4, 2, 3\)"):
        next(last.attempts([(0, 100)], Question((4,))))
