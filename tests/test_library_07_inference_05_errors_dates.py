"""Exported from nbs/library/07_inference/05_errors_dates.ipynb. Edit the notebook, not this file."""

from numpy.testing import assert_allclose

import cmar
from cmar._inference.errors.dates import shifts
from cmar._inference.standard_units import standardised

res = cmar.CMAR(cmar.datasets.load("example"), (1, 2), 2, "restricted-trend").fit()
fit = standardised(res._estimate)


def test_a_shift_gives_the_terms_coefficient():
    (mu,), p = shifts(fit), fit.process
    assert_allclose(p.Lambda @ mu @ p.Psi.T - mu, fit.coefficients[0], atol=1e-12)
    mu.round(3)
