"""The rolling comparison counts its failures and refuses designs that cannot be scored."""

import numpy as np
import pytest
from joblib import parallel_config
from numpy.testing import assert_allclose

import cmar
from cmar._dynamics.accuracy import diebold_mariano

X = cmar.datasets.load("example")
QUICK = {"mecm_ranks": (1, 1), "vecm_rank": 3, "every": 40, "progress": False}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"horizons": 0}, "Each of horizons"),
        ({"horizons": []}, "horizons is empty"),
        ({"horizons": 101}, "too few for a first window of 100"),
        ({"window": 0.5}, "window .* whole number"),
        ({"window": 3, "seasons": 4}, "more than 4 dates"),
        ({"every": 0}, "every must be"),
        ({"models": ["VAR"]}, "Each of models"),
        ({"models": []}, "models is empty"),
        ({"ranks": (3, 1)}, "row rank"),
        ({"vecm_rank": 7}, "vecm_rank must be"),
        ({"n_jobs": 0}, "n_jobs must be"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ValueError, match=message):
        cmar.compare_forecasts(X, **options)


def test_a_failed_fit_is_counted_and_scored_as_the_random_walk():
    race = cmar.compare_forecasts(X, models="VECM", window=10, horizons=1, **QUICK)
    assert race.status["VECM"].iloc[0].startswith("failed: Too few dates")
    assert race.failures.loc["VECM", "failed"] == 1
    assert_allclose(race.forecasts("VECM", 1)[0], X[9])
    assert "Too few dates" in " ".join(str(race).split())


def test_a_model_that_never_fits_has_no_score():
    race = cmar.compare_forecasts(X, models="VECM", window=10, rolling=True, every=60)
    assert race.ranks == {"VECM": None} and race.table.loc["VECM"].isna().all()
    assert race.to_frame().loc["VECM"].isna().all(axis=None)
    assert race.test().loc["VECM"].isna().all(axis=None)
    assert len(race.plot().axes[0].lines) == race.table.notna().all(axis=1).sum() >= 3


def test_the_score_does_not_depend_on_units_or_workers():
    options = {"ranks": (1, 2), "deterministic": "restricted-constant", **QUICK}
    race = cmar.compare_forecasts(X, **options)
    with parallel_config("threading"):
        other = cmar.compare_forecasts(
            X.values * np.outer([1, 1e4], [1, 1e-3, 5]), n_jobs=2, **options
        )
    assert_allclose(race.table, other.table, rtol=1e-3)
    by_cell = race.to_frame().loc["C-MAR"].loc[4]["relative"]
    assert race.table.loc["C-MAR", 4] == pytest.approx(np.sqrt((by_cell**2).mean()))


def test_a_cell_that_stops_moving_is_named():
    values = X.values.copy()
    values[90:, 1, 2] = 0
    with pytest.raises(ValueError, match="exact at horizon 1 in row 'output', column 'South'"):
        cmar.compare_forecasts(cmar.MatrixSeries(values, X.rows, X.columns))


def test_the_accuracy_test_allows_for_overlap_and_favours_the_smaller_loss():
    race = cmar.compare_forecasts(X, (1, 2), models="C-MAR", window=170, horizons=3, every=2)
    ours, walk = (race.errors(model, 3).values for model in ("C-MAR", "random walk"))
    difference = ((ours**2 - walk**2) / (walk**2).mean(axis=0)).mean(axis=(1, 2))
    assert_allclose(race.test().loc["C-MAR", 3], diebold_mariano(difference, overlap=2))


def test_explosive_fits_are_counted():
    shocks = np.random.default_rng(0).normal(size=(60, 2, 1))
    growing = shocks + 1.2 ** np.arange(60)[:, None, None]
    race = cmar.compare_forecasts(growing, (1, 0), models="C-MAR", window=50, every=5)
    assert race.failures.loc["C-MAR"].tolist() == [0, 2, 0]


def test_ranks_are_those_of_the_best_bic_on_the_first_window():
    fits = {rank: cmar.CMAR(X[:100].vec(), (rank, 0)).fit() for rank in range(7)}
    bic, aic = (min(fits, key=lambda r, k=k: getattr(fits[r], k)) for k in ("bic", "aic"))
    assert cmar.compare_forecasts(X, models="VECM", every=100).ranks["VECM"] == bic != aic
