"""Exported from nbs/library/10_analysis/11_structure.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar


def test_the_call_gives_the_preferred_fit():
    shocks = np.random.default_rng(0).standard_normal((300, 2, 3)) * [[3, 1, 1], [1, 1, 1]]
    x = cmar.datasets.example_process().simulate(200, shocks=shocks)
    found = cmar.CMAR(x, (1, 2), deterministic="restricted-trend", seasons=4).fit().test_structure()
    assert list(found.table["verdict"]) == ["rejected", "accepted", "accepted", "accepted"]
    assert found.preferred.covariance == "scaled" and not found.needs_bootstrap
    assert abs(eval(found.call, {"cmar": cmar, "x": x}).llf - found.preferred.llf) < 1e-6
