"""Exported from nbs/library/12_selection/09_forecast_comparison.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._selection.forecast_comparison import compare_forecasts


def test_each_forecast_is_that_of_a_fit_to_its_own_window():
    x = cmar.datasets.load("example")
    options = {"horizons": 3, "window": 150, "every": 30, "mecm_ranks": (1, 1), "vecm_rank": 4}
    comparison = compare_forecasts(x, (1, 2), rolling=True, progress=False, **options)
    past = x[30:180]
    for name, model in [("C-MAR", cmar.CMAR(past, (1, 2))), ("MECM", cmar.MECM(past, (1, 1)))]:
        assert np.allclose(comparison.forecasts(name, 3)[1], model.fit().forecast(3).mean[2])
    stacked = cmar.CMAR(past.vec(), (4, 0)).fit().forecast(3).mean
    assert np.allclose(comparison.forecasts("VECM", 3).vec()[1], stacked[2])
    assert comparison.forecasts("VECM", 3).index[1] == stacked.index[2]


def test_a_fit_knows_only_the_terms_and_gaps_up_to_its_origin():
    values = cmar.datasets.load("example").values.copy()
    values[[151, 179], 0, [0, 1]] = np.nan
    z = np.random.default_rng(0).normal(size=200).cumsum()
    shared, later = (
        {"missing": "skip", "covariance": "scaled"},
        {"breaks": [160], "impulses": [170]},
    )
    options = {"horizons": 2, "window": 150, "every": 30, "models": "C-MAR", "progress": False}
    comparison = compare_forecasts(
        values, (1, 2), 1, restricted_exog={"z": z}, **shared, **later, **options
    )
    for k, (stop, terms) in enumerate([(150, {}), (180, later)]):
        fit = cmar.CMAR(
            values[:stop], (1, 2), restricted_exog={"z": z[:stop]}, **shared, **terms
        ).fit()
        expected = fit.forecast(2, restricted_exog={"z": z[stop - 1]}).mean[1]
        assert np.allclose(comparison.forecasts("C-MAR", 2)[k], expected, atol=1e-4)
    assert np.isfinite(comparison.table.to_numpy()).all() and np.isclose(
        comparison.table.loc["random walk", 2], 1
    )
