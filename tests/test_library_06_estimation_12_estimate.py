"""Exported from nbs/library/06_estimation/12_estimate.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar import Process
from cmar._estimation.estimate import (
    largest_root,
    parameter_count,
)
from cmar._estimation.terms import Specification


def test_the_count_is_the_dimension_of_the_model():
    def vector_form(values, shapes, mecm):
        pieces = zip(np.split(values, np.cumsum([i * j for i, j in shapes])), shapes, strict=False)
        tau, gamma, phi, theta, g1, g2, left, right, a, b = (v.reshape(s) for v, s in pieces)
        rows, columns = (
            tau @ gamma.T + (not mecm) * np.eye(3),
            phi @ theta.T + (not mecm) * np.eye(2),
        )
        pairs = [(rows, columns), (g1, g2), (left @ left.T, right @ right.T)]
        constant = (tau @ a + b @ phi.T).ravel() * (not mecm)
        return np.concatenate([constant, *(np.kron(*pair).ravel() for pair in pairs)])

    for r1, r2, mecm in [
        (0, 0, 0),
        (1, 0, 0),
        (2, 1, 0),
        (3, 1, 0),
        (2, 2, 0),
        (3, 2, 0),
        (2, 1, 1),
    ]:
        shapes = [
            (3, r1),
            (3, r1),
            (2, r2),
            (2, r2),
            (3, 3),
            (2, 2),
            (3, 3),
            (2, 2),
            (r1, 2),
            (3, r2),
        ]
        at = np.random.default_rng(0).normal(size=sum(i * j for i, j in shapes))
        slopes = [vector_form(at + 1e-20j * e, shapes, mecm).imag for e in np.eye(len(at))]
        spec = Specification(2, "none" if mecm else "restricted-constant")
        assert np.linalg.matrix_rank(slopes) == parameter_count(
            (3, 2), (r1, r2), spec, 0, bool(mecm)
        )


def test_the_largest_root_needs_no_companion_matrix():
    p = cmar.Process.random((13, 12), (1, 1), rng=0)
    for weight in (0.3, 1.2):
        q = Process(p.tau, p.gamma, p.phi, p.theta, [(weight * np.eye(13), np.eye(12))])
        assert np.isclose(
            largest_root(q), np.abs(np.linalg.eigvals(q.companion())).max(), atol=1e-7
        )
    assert largest_root(q) > 1.1
