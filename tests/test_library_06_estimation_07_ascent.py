"""Exported from nbs/library/06_estimation/07_ascent.ipynb. Edit the notebook, not this file."""

import numpy as np

from cmar._estimation.ascent import Point, ascend, nearest_inside, spans
from cmar._estimation.restricted import Restriction
from cmar._estimation.rrr import transposed


def valley(x, series, memory):
    e = np.stack([10 * (x[:, 1] - x[:, 0] ** 2), 1 - x[:, 0]], axis=1)
    slopes = np.array([[[-20 * a, 10.0], [-1.0, 0.0]] for a in x[:, 0]])
    gradient = -(e[:, None] @ slopes)[:, 0]
    return Point(x, -(e**2).sum(axis=1) / 2, gradient, transposed(slopes) @ slopes, 0 * x)


def test_every_run_reaches_the_top_of_a_curved_valley():
    starts = np.array([[-1.2, 1.0], [3.0, -2.0], [1.0, 1.0]])
    end, rounds, stop = ascend(valley, starts, np.zeros(3, int), None, 1e-12, 200)
    assert np.allclose(end.x, 1, atol=1e-4) and (stop == "converged").all()
    assert list(ascend(valley, starts, np.zeros(3, int), None, 1e-12, 2)[2][:2]) == ["max_iter"] * 2
    rounds


def test_relations_that_obey_keep_their_span():
    given = np.array([[[1.0, 1.0], [-1.0, 0.0], [0.0, -1.0]]])
    spaces = spans(Restriction(contains=np.array([[0.0], [0.6], [-0.6]]) / np.sqrt(0.72)), 3, 2)
    found = nearest_inside(given, spaces)[0]
    assert np.allclose(found.sum(axis=0), 0, atol=1e-7) and abs(found[0, 0]) < 1e-12
    assert np.linalg.svd(found)[1][-1] > 0.9
