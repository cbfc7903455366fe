"""Exported from nbs/library/09_fit/02_problem.ipynb. Edit the notebook, not this file."""

import pytest

import cmar
from cmar._data.series import MatrixSeries
from cmar._fit.problem import (
    pose,
)


def test_errors_name_the_series():
    x = cmar.datasets.load("example")
    values = x.values.copy()
    values[:, :, 2] = values[:, :, 0] + 2 * values[:, :, 1] + 5
    with pytest.raises(
        ValueError, match="column 'South' is collinear with column 'North' and column"
    ):
        pose(MatrixSeries(values, x.rows, x.columns), 1, "constant")
    values[:, 1, 0] = 3.0
    with pytest.raises(ValueError, match="row 'output', column 'North' is constant"):
        pose(MatrixSeries(values, x.rows, x.columns), 1, "constant")
