"""Exported from nbs/library/06_estimation/16_relations.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.compressed import compress
from cmar._estimation.relations import (
    PlainRelations,
    Relations,
)
from cmar._estimation.restricted import UNRESTRICTED, Restriction
from cmar._estimation.scoring import Scoring
from cmar._estimation.terms import Specification
from cmar.theory.unit_roots import total_rank


def test_the_gradient_agrees_with_differences():
    x, rng = cmar.datasets.load("example").values, np.random.default_rng(0)
    data = compress(x, Specification(2, "restricted-trend"), np.empty((200, 0)))
    exogenous = Restriction(adjustment=np.eye(2)[:, :1]), Restriction(adjustment=np.eye(3)[:, :2])
    for ranks, null in [((1, 2), UNRESTRICTED), ((1, 1), exogenous), ((0, 1), UNRESTRICTED)]:
        mean = Relations(data, ranks, null)
        at, moved = rng.normal(size=(1, mean.size)), 1e-5 * np.eye(mean.size)
        many = Scoring.of(mean, "full").take(np.zeros(mean.size, dtype=int))
        up, down, here = (many.evaluate(at + sign * moved, moved[:, :0]) for sign in (1, -1, 0))
        assert np.allclose((up.llf - down.llf) / 2e-5, here.gradient[0], atol=1e-4)
        plain = PlainRelations.of(data, total_rank((2, 3), ranks), UNRESTRICTED)
        assert up.llf.max() < plain.solution()[1]
