"""Exported from nbs/library/07_inference/02_hypotheses_subspaces.ipynb. Edit the notebook, not this file."""

import numpy as np
from numpy.testing import assert_allclose

from cmar._estimation.restricted import Restriction
from cmar._inference.hypotheses.subspaces import (
    combined,
    exactly_restricted,
    independent,
    intersection,
    lies_in,
)
from cmar.theory import Process, subspace_distance


def test_units_do_not_hide_a_direction():
    h, weight = np.array([[1.0, 1], [1, 0], [0, 1]]), np.array([1e12, 1, 1])
    assert independent(h, weight) and independent(h / weight[:, None], weight)
    assert not independent(np.column_stack([h, h @ [0.3, 0.7]]), weight)
    assert np.linalg.cond(weight[:, None] * h) > 1e11
    assert lies_in(np.array([[0.0], [1], [-1]]), h, weight)
    assert not lies_in(np.array([[0.0], [1], [-1.0001]]), h, weight)


def test_restrictions_combine():
    eye, scale = np.eye(4), np.array([1e6, 1, 1e-6, 3])
    old = Restriction(span=eye[:, :3], contains=eye[:, [1]], adjustment=eye[:, 1:])
    both = combined(old, Restriction(span=eye[:, 1:], contains=eye[:, 1:3]), scale)
    assert_allclose(both.span, eye[:, 1:3])
    assert subspace_distance(both.contains, eye[:, 1:3]) < 1e-12
    assert_allclose(both.adjustment, eye[:, 1:])
    spread = eye[:, [0]] - 2 * eye[:, [3]]
    shared = intersection(np.hstack([spread, eye[:, [1]]]), np.hstack([spread, eye[:, [2]]]), scale)
    assert_allclose(shared, spread, atol=1e-6)
    assert intersection(eye[:, :2], eye[:, 2:], scale).shape == (4, 0)


def test_zeros_are_exact():
    rounded, h, none = [1e-17, 2.0, -2.0 + 1e-15], np.array([[0.0], [1], [-1]]), np.empty((1, 0))
    null = Restriction(contains=h, adjustment=h), Restriction()
    clean = exactly_restricted(
        Process(rounded, rounded, none, none), null, [np.array([1.0, 5, 9]), np.ones(1)]
    )
    for a in (clean.tau[:, 0], clean.gamma[:, 0]):
        assert a[0] == 0 and a[1] == -a[2] and abs(a[1] - 2) < 1e-14
    clean.gamma.T
