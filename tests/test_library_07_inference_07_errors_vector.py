"""Exported from nbs/library/07_inference/07_errors_vector.ipynb. Edit the notebook, not this file."""

from numpy.testing import assert_allclose

import cmar
from cmar._inference.errors.vector import as_vector
from cmar.theory.algebra import vec

estimate = cmar.VECM(cmar.datasets.load("example"), (1, 2), 2, "restricted-trend").fit()._estimate


def test_the_vector_view_is_the_same_fit():
    assert_allclose(as_vector(estimate).residuals[..., 0], vec(estimate.residuals), atol=1e-9)
