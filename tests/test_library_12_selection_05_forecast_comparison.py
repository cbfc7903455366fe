"""Exported from nbs/library/12_selection/05_forecast_comparison.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._selection.forecast_comparison import compare_forecasts


def test_each_forecast_is_that_of_a_fit_to_its_own_window():
    x = cmar.datasets.load("example")
    options = {"horizons": 3, "window": 150, "every": 30, "mecm_ranks": (1, 1), "vecm_rank": 4}
    race = compare_forecasts(x, (1, 2), rolling=True, progress=False, **options)
    past = x[30:180]
    for name, model in [("C-MAR", cmar.CMAR(past, (1, 2))), ("MECM", cmar.MECM(past, (1, 1)))]:
        assert np.allclose(race.forecasts(name, 3)[1], model.fit().forecast(3).mean[2])
    stacked = cmar.CMAR(past.vec(), (4, 0)).fit().forecast(3).mean
    assert np.allclose(race.forecasts("VECM", 3).vec()[1], stacked[2])
    assert race.forecasts("VECM", 3).index[1] == stacked.index[2]
