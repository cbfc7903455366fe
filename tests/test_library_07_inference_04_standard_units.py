"""Exported from nbs/library/07_inference/04_standard_units.ipynb. Edit the notebook, not this file."""

import numpy as np
from numpy.testing import assert_allclose

import cmar
from cmar._inference.standard_units import flipped, standardised, units

estimate = cmar.CMAR(cmar.datasets.load("example"), (1, 2), 2, "restricted-trend").fit()._estimate


def test_units_and_sides_leave_the_fit_alone():
    unit = np.outer(*units(estimate.process))
    assert_allclose(standardised(estimate).residuals * unit, estimate.residuals, atol=1e-10)
    assert_allclose(flipped(estimate).residuals, estimate.residuals.swapaxes(1, 2), atol=1e-10)
