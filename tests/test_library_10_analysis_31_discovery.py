"""Exported from nbs/library/10_analysis/31_discovery.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest

import cmar
from cmar._analysis.discovery import discovery_shares, information_bounds, price_discovery
from cmar._dynamics.draws import Dynamics


def test_the_bounds_are_the_cholesky_shares_with_the_market_first_and_last():
    root, weights = np.random.default_rng(0).uniform(size=(6, 9)), np.arange(1.0, 7)
    found = information_bounds(weights, root @ root.T, np.arange(6).reshape(3, 2))[1]
    for order, own, bound in [([2, 3, 0, 1, 4, 5], [0, 1], 1), ([0, 1, 4, 5, 2, 3], [4, 5], 0)]:
        parts = (weights[order] @ np.linalg.cholesky(root[order] @ root[order].T)) ** 2
        assert np.isclose(found[bound], parts[own].sum() / parts.sum())


def test_the_market_that_does_not_adjust_has_the_whole_component_share():
    truth = cmar.datasets.example_process()
    shares = discovery_shares(Dynamics(truth, np.empty((0, 2, 3))), "columns")
    assert np.allclose(shares[:, 0], [0, 0, 1] * 2) and np.allclose(shares[2, 2], 1)
    x = truth.simulate(3000, rng=0)
    for model in (cmar.CMAR(x, (1, 2)), cmar.VECM(x, (1, 2)), cmar.VECM(x, rank=5)):
        table = price_discovery(model.fit(), bootstrap=0).table
        assert np.abs(table.to_numpy() - shares).max() < 0.1
    with pytest.raises(ValueError, match=r"the columns have 2 common trends.*ranks \(r1, 2\)"):
        price_discovery(cmar.CMAR(x[:200], (1, 1)).fit(), "columns")
