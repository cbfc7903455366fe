"""Exported from nbs/library/06_estimation/05_optimizer.ipynb. Edit the notebook, not this file."""

import numpy as np

from cmar._estimation.optimizer import Point, maximize
from cmar._estimation.rrr import transposed


class Valley:
    """The likelihood of two residuals, as an iteration."""

    rounding, warm_up = 0.0, 1

    def take(self, runs):
        return self

    def evaluate(self, x, state):
        if (x[:, 0] > 50).any():
            raise np.linalg.LinAlgError
        e = np.stack([10 * (x[:, 1] - x[:, 0] ** 2), 1 - x[:, 0]], axis=1)
        slopes = np.array([[[-20 * a, 10.0], [-1.0, 0.0]] for a in x[:, 0]])
        gradient = -(e[:, None] @ slopes)[:, 0]
        return Point(x, -(e**2).sum(axis=1) / 2, gradient, transposed(slopes) @ slopes, state)

    def step(self, point, damping, count):
        curvature = point.information * (1 + damping[:, None, None])
        step = np.linalg.solve(curvature, point.gradient[..., None])[..., 0]
        return step, (step * point.gradient).sum(axis=1) / 2

    def begin(self, x):
        return Point(x, np.zeros(len(x)), 0 * x, np.zeros((len(x), 2, 2)), x[:, :0])


def test_every_sound_run_reaches_the_top_of_a_curved_valley():
    starts = Valley().begin(np.array([[-1.2, 1.0], [3.0, -2.0], [1.0, 1.0], [60.0, 0.0]]))
    end, rounds, stop = maximize(Valley(), starts, 1e-12, 200)
    assert np.allclose(end.x[:3], 1, atol=1e-4) and (stop[:3] == "converged").all()
    assert end.llf[3] == -np.inf
    assert list(maximize(Valley(), starts, 1e-12, 2)[2][:2]) == ["max_iter"] * 2
    rounds


def test_the_likelihood_never_falls_from_round_to_round():
    starts = Valley().begin(3 * np.random.default_rng(0).normal(size=(20, 2)))
    heights = [maximize(Valley(), starts, 1e-12, count)[0].llf for count in range(1, 15)]
    assert (np.diff(heights, axis=0) > -1e-12).all() and (heights[-1] > heights[0]).all()
