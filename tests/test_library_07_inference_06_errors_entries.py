"""Exported from nbs/library/07_inference/06_errors_entries.ipynb. Edit the notebook, not this file."""

import numpy as np
from numpy.testing import assert_allclose

import cmar
from cmar._estimation.likelihoods import Moments
from cmar._estimation.sides import sides_of
from cmar._inference.errors.entries import differentiated, entries, side_matrices

estimate = cmar.CMAR(cmar.datasets.load("example"), (1, 2), 2, "restricted-trend").fit()._estimate


def test_a_means_point_gives_back_the_reported_matrices():
    moments = Moments(estimate.values, estimate.exog, estimate.spec)
    mean = moments.scoring(estimate.form).mean
    x = mean.vector(*sides_of(estimate.process))
    row, column = mean.sides(x)
    found = side_matrices([row, column], [row.beta[0, :1], column.beta[0, :2]])
    for key, matrix in found.items():
        assert_allclose(matrix[0], entries(estimate, key), atol=1e-12)
    list(found)


def test_the_slopes_of_a_quotient():
    key = "quotient", 0, 0
    slopes = differentiated(
        lambda x: {key: x[:, 0] / x[:, 1]}, np.array([[3.0, 2.0]]), np.arange(2)
    )
    assert_allclose(slopes[key], [1 / 2, -3 / 4], rtol=1e-14)
    slopes
