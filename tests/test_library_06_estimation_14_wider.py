"""Exported from nbs/library/06_estimation/14_wider.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.compressed import compress
from cmar._estimation.restricted import UNRESTRICTED
from cmar._estimation.wider import (
    _random,
    _surface,
    climb_wider,
    estimate_wider,
)


def test_under_a_separable_covariance_both_estimators_agree():
    x = cmar.datasets.load("example")
    for kind, terms in [
        (cmar.CMAR, "restricted-trend"),
        (cmar.CMAR, "none"),
        (cmar.MECM, "constant"),
    ]:
        fit = kind(x, (1, 2), 2, terms).fit()._estimate
        found = estimate_wider(fit.values, fit.exog, fit.spec, fit.form, start=[], thorough=False)
        cold = climb_wider(
            data := compress(fit.values, fit.spec, fit.exog),
            fit.form,
            UNRESTRICTED,
            [_random(_surface(data, fit.form, UNRESTRICTED), 8, np.random.default_rng(0))],
            1e-8,
        )
        assert abs(cold.llf[0] - fit.llf) < 1e-5 and abs(found.llf - fit.llf) < 1e-5
