"""Exported from nbs/library/11_models/05_models.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest

import cmar
from cmar import CmarWarning, ConvergenceWarning, ExplosiveWarning
from cmar._models.models import (
    CMAR,
)
from cmar.theory.process import Process


def test_an_unfinished_fit_warns_and_says_so():
    model = CMAR(cmar.datasets.load("example"), (1, 2))
    with pytest.warns(ConvergenceWarning, match="did not converge in 2 rounds"):
        res = model.fit(max_iter=2)
    assert not res.converged and res.stop_reason == "max_iter" and model.fit().converged


def test_an_explosive_estimate_warns():
    p = Process([0.03, 0], [1, -1], np.empty((2, 0)), np.empty((2, 0)))
    with pytest.warns(ExplosiveWarning, match=r"root of modulus 1\.03"):
        CMAR(p.simulate(200, rng=0, burn=0), (1, 0), deterministic="none").fit()


def test_a_vector_series_with_a_full_column_rank_warns():
    with pytest.warns(CmarWarning, match=r"A VECM has ranks \(5, 0\)"):
        CMAR(cmar.datasets.load("example").vec(), (5, 1))
