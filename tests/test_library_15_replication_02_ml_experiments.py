"""Exported from nbs/library/15_replication/02_ml_experiments.ipynb. Edit the notebook, not this file."""

import warnings

import numpy as np

import cmar
from cmar._replication.experiments import random_draws
from cmar._replication.ml_experiments import accuracy_ml, selection_ml
from cmar.theory import subspace_distance


def generators():
    return [np.random.default_rng(seed) for seed in range(3)]


def test_the_stacks_agree_with_single_fits():
    processes, values = random_draws(generators(), (4, 3), (2, 2), 100)
    fits = [cmar.CMAR(x, (2, 2), deterministic="none").fit() for x in values]
    distances = [subspace_distance(f.beta, p.beta) for f, p in zip(fits, processes, strict=True)]
    assert np.allclose(accuracy_ml(generators(), (4, 3), (2, 2), 100)["ml"], distances, atol=1e-3)
    with warnings.catch_warnings(action="ignore", category=cmar.ExplosiveWarning):  # wrong ranks
        wrong = [cmar.CMAR(x, (3, 1), deterministic="none").fit() for x in values]
    right = [f.bic < g.bic for f, g in zip(fits, wrong, strict=True)]
    assert list(selection_ml(generators(), (4, 3), (2, 2), 100)["bic"] == "right") == right
