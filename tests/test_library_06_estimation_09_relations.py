"""Exported from nbs/library/06_estimation/09_relations.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.compressed import compress
from cmar._estimation.relations import Relations
from cmar._estimation.restricted import UNRESTRICTED, Restriction
from cmar._estimation.terms import Specification


def test_the_gradient_agrees_with_differences():
    x, rng = cmar.datasets.load("example").values, np.random.default_rng(0)
    data = compress(x, Specification(2, "restricted-trend"), np.empty((200, 0)))
    exogenous = Restriction(adjustment=np.eye(2)[:, :1]), Restriction(adjustment=np.eye(3)[:, :2])
    for ranks, null in [((1, 2), UNRESTRICTED), ((1, 1), exogenous), ((0, 1), UNRESTRICTED)]:
        surface = Relations(data, ranks, null)
        at = rng.normal(size=(1, surface.size))
        moved, same = 1e-5 * np.eye(surface.size), [0] * surface.size
        up, down = (surface(at + sign * moved, same, None).llf for sign in (1, -1))
        assert np.allclose((up - down) / 2e-5, surface(at, [0], None).gradient[0], atol=1e-4)
        assert up.max() < surface.johansen()[1]
