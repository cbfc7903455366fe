"""Exported from nbs/library/06_estimation/08_constraints.ipynb. Edit the notebook, not this file."""

import numpy as np

from cmar._estimation.constraints import nearest_inside, null_basis, rules_for, scoring_step, spans
from cmar._estimation.restricted import Restriction


def test_a_step_is_the_best_among_those_that_obey():
    rng = np.random.default_rng(0)
    h, g = np.cov(rng.normal(size=(4, 9)) * [[1], [10], [100], [1]]), rng.normal(size=4)
    rules = rules_for(4, [(np.array([0, 2]), np.array([[1.0], [2]]))])
    free = null_basis(rules.T)
    expected = free @ np.linalg.solve(free.T @ h @ free, free.T @ g)
    assert np.allclose(scoring_step(h[None], g[None], rules, np.zeros(1))[0], expected)


def test_relations_that_obey_keep_their_span():
    given = np.array([[[1.0, 1.0], [-1.0, 0.0], [0.0, -1.0]]])
    spaces = spans(Restriction(contains=np.array([[0.0], [0.6], [-0.6]]) / np.sqrt(0.72)), 3, 2)
    found = nearest_inside(given, spaces)[0]
    assert np.allclose(found.sum(axis=0), 0, atol=1e-7) and abs(found[0, 0]) < 1e-12
    assert np.linalg.svd(found)[1][-1] > 0.9
