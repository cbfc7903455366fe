"""Exported from nbs/library/06_estimation/24_profile.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.profile import at_infinity, profile


def test_the_profile_is_the_maximum_under_the_matching_hypothesis():
    x, values = cmar.datasets.load("example"), np.array([-1.2, -0.95])
    models = [
        cmar.CMAR(x, (1, 2), 2, "restricted-constant"),
        cmar.CMAR(x, (1, 2), covariance="scaled"),
        cmar.VECM(x, (1, 2)),
    ]
    for model in models:
        res = model.fit()
        for fit in res, res.test(theta_contains=[1, 0, -1], bootstrap=0).restricted:
            tests = [fit.test(theta_contains=[0, 1, v], bootstrap=0) for v in values]
            found = profile(fit._estimate, 1, 2, 1, values, tol=1e-7).llf
            assert np.allclose(found, [test.restricted.llf for test in tests], rtol=0, atol=1e-4)


def test_at_infinity_the_pivot_is_excluded():
    res = cmar.CMAR(cmar.datasets.load("example"), (1, 1)).fit().normalize(columns="North")
    excluded = res.test(theta=["Centre", "South"], bootstrap=0).restricted
    assert abs(at_infinity(res._estimate, 1, 2, 0) - excluded.llf) < 0.02 < res.llf - excluded.llf
