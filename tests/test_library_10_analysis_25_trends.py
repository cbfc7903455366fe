"""Exported from nbs/library/10_analysis/25_trends.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar


def test_the_leader_heads_the_trend_and_the_weights_sum_to_one():
    x = cmar.datasets.load("example").sel(["output", "consumption"], ["South", "North", "Centre"])
    for model in (cmar.CMAR(x, (1, 2)), cmar.VECM(x, (1, 2)), cmar.VECM(x, rank=5)):
        fit = model.fit()
        found = fit.common_trends()
        assert found.trends.columns.tolist() == [("output", "South")]
        assert np.isclose(found.weights.sum().item(), 1)
        assert np.allclose(
            cmar.theory.vec(found.weights.to_numpy().reshape(2, 3)) @ fit.alpha.to_numpy(), 0
        )
        if fit.ranks:
            assert np.allclose([found.row_weights.sum(), found.column_weights.sum()], 1)
