"""Exported from nbs/library/06_estimation/20_pivots.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.likelihoods import Moments
from cmar._estimation.normalize import pivots_of
from cmar._estimation.pivots import _curvature

none = np.empty((1, 0))
long = cmar.Process([0, -0.15, 0.15], [0, 1, -1], none, none).simulate(300, rng=0)
windows = [cmar.CMAR(long[start : start + 100], (1, 0)).fit() for start in range(0, 201, 10)]


def test_a_series_outside_the_relation_is_passed_over_unless_it_is_asked_for():
    by_size = np.mean([pivots_of(res.process)[0] == (0,) for res in windows])
    assert by_size > 0.5 and np.mean([res.gamma.iloc[0, 0] == 1 for res in windows]) < 0.15
    moved = next(res for res in windows if res.gamma.iloc[1, 0] == 1)
    assert moved.normalize("row1").gamma.iloc[0, 0] == 1


def test_the_t_ratio_is_that_of_the_standard_errors_and_clear_pivots_stay():
    x = cmar.datasets.load("example")
    for res in cmar.CMAR(x, (1, 2)).fit(), cmar.VECM(x, (1, 2)).fit():
        fit = res._estimate
        curvature = _curvature(fit, Moments(fit.values, fit.exog, fit.spec))
        b = curvature.relations[0][1, 0] / curvature.relations[0][0, 0]
        error = abs(b * res.standard_errors(kind="model").gamma.iloc[1, 0] / res.gamma.iloc[1, 0])
        assert np.isclose(curvature.t_ratio(0, (0,)), (1 + b**2) / abs(b) / error, rtol=0.03)
        assert fit.pivots == ((0,), (0, 1))
