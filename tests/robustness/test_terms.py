"""Impulses, breaks, restricted regressors and gaps, in every model and through every analysis."""

from functools import cache, partial

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import multivariate_normal
from statsmodels.datasets import danish_data

import cmar
from cmar._fit import problem

X = cmar.datasets.load("typical")[:120].sel(columns=["North", "South"])
Z = pd.Series(np.random.default_rng(0).normal(size=130).cumsum(), name="tax")
Z.index = pd.period_range(X.index[0], periods=130)


def with_gaps(x, *cells):
    values = x.values.copy()
    for cell in cells:
        values[cell] = np.nan
    return cmar.MatrixSeries(values, x.rows, x.columns, x.index, missing="keep")


GAPPY = with_gaps(X, (0, 0, 0), (40, 1, 1), (41,), (119, 0, 1))
SKIPPED = X.index[[2, 40, 41, 42, 43, 119]]
MODELS = {
    "separable": partial(cmar.CMAR, ranks=(1, 1)),
    "scaled": partial(cmar.CMAR, ranks=(1, 1), covariance="scaled"),
    "full": partial(cmar.CMAR, ranks=(1, 1), covariance="full"),
    "ranks": partial(cmar.VECM, ranks=(1, 1)),
    "rank": partial(cmar.VECM, rank=3),
}
TERMS = {
    "impulses": {"x": X, "impulses": ["1980Q1", "2004Q4"]},
    "breaks": {"x": X, "breaks": ["1985Q1", "1995Q1"], "deterministic": "restricted-constant"},
    "restricted_exog": {"x": X, "restricted_exog": Z},
    "missing": {"x": GAPPY, "missing": "skip"},
}


@cache
def fit(model, terms):
    return MODELS[model](order=2, **TERMS[terms]).fit()


def regressors(res):
    """The terms, written out again from their names."""
    t, columns = np.arange(len(res.data)), []
    for name in res.coefficients:
        kind, _, date = name.partition(" ")
        at = res.data.index.get_loc(date) if date else 0
        columns.append(
            {"constant": t >= 0, "impulse": t == at, "step": t > at, "tax": Z[:120]}[kind]
        )
    return np.column_stack(columns)


def vec(x):
    return x.swapaxes(-1, -2).reshape(*x.shape[:-2], -1)


@pytest.mark.parametrize("terms", TERMS)
@pytest.mark.parametrize("model", MODELS)
def test_each_term_goes_through_every_analysis(model, terms, tmp_path):
    res, ahead = fit(model, terms), {"restricted_exog": Z} if terms == "restricted_exog" else {}
    x, d = vec(res.data.values), vec(np.array(list(res.coefficients.values())))
    alpha, beta, (lag,) = res.alpha.to_numpy(), res.beta.to_numpy(), res.process.lag_coefficients()
    e = np.diff(x, axis=0)[1:] - x[1:-1] @ beta @ alpha.T - np.diff(x, axis=0)[:-1] @ lag.T
    e -= regressors(res)[2:] @ d
    complete = ~np.isnan(e).any(axis=1)
    assert_allclose(
        multivariate_normal(cov=res.sigma).logpdf(e[complete]).sum(), res.llf, atol=1e-6
    )
    assert res.nobs == complete.sum() and res.skipped.equals(res.data.index[2:][~complete])

    text, shifts = " ".join(str(res).split()), "beta_shifts" if model == "rank" else "gamma_shifts"
    assert len(res.beta_shifts) == {"breaks": 3, "restricted_exog": 1}.get(terms, 0)
    for k, (name, rho) in enumerate(res.beta_shifts.items()):
        assert_allclose(alpha @ rho, d[k], atol=1e-9)
        value, se = (np.ravel(getattr(source, shifts)[name])[0] for source in (res, res.bse))
        error = f"{se:.4f}" if np.isfinite(se) else "unbounded"
        assert name == "constant" or f"{value:.4f} ({error})" in text
    assert ("Left out for gaps: 6 dates" in text) == (terms == "missing")
    ratio = res.conf_int(kind="sandwich")["se"] / res.conf_int(kind="model")["se"]
    assert 0.7 < ratio.median() < 1.3

    null = {"beta_contains": [1, -1, 0, 0]} if model == "rank" else {"gamma": [1, -1]}
    test = res.test(**null, bootstrap=19, rng=0)
    assert_allclose(test.statistic, 2 * (res.llf - test.restricted.llf), atol=1e-5)
    assert test.df == 1 and np.isfinite(test.bootstrap_statistics).sum() == 19
    assert 0.2 < np.mean(test.bootstrap_statistics) < 5  # near 1 only if the null is simulated
    assert len(res.diagnostics(draws=0).to_frame()) and res.outliers().index.isin(X.index).all()

    forecast = res.forecast(2, **ahead)
    assert (
        np.isfinite(forecast.mean.values).all() and (np.diff(forecast.se.values, axis=0) > 0).all()
    )
    assert np.isfinite(res.irf(2, bootstrap=9).to_frame(0.5).select_dtypes("number")).all(axis=None)
    trends = res.common_trends()
    whole = np.where(np.isnan(x).any(axis=1, keepdims=True), np.nan, x)
    assert_allclose(vec(trends.permanent.values + trends.transitory.values), whole)
    errors = res.equilibrium_errors().to_frame()
    assert (errors.mean().abs() < 3 * errors.std()).all() or terms in ("impulses", "missing")
    assert_allclose(res.apply(res.data, **ahead).llf, res.llf)

    for original in (res, test.restricted):
        original.save(tmp_path / "fit.cmar")
        again = cmar.load(tmp_path / "fit.cmar")
        assert type(again) is type(res) and again.df_model == original.df_model
        assert_allclose(again.forecast(2, **ahead).mean, original.forecast(2, **ahead).mean)
    assert repr(again) == repr(test.restricted)


@pytest.mark.parametrize("model", MODELS)
def test_skipping_a_date_gives_the_coefficients_of_an_impulse(model):
    res, other = fit(model, "missing"), MODELS[model](X, order=2, impulses=SKIPPED).fit()
    assert res.skipped.equals(SKIPPED)
    assert_allclose(res.process.companion(), other.process.companion(), atol=1e-3)
    assert_allclose(res.sigma * res.nobs, other.sigma * other.nobs, rtol=1e-3)


def test_nothing_depends_on_the_placeholders(monkeypatch):
    def numbers():
        res = cmar.CMAR(GAPPY, (1, 1), 2, missing="skip").fit()
        results = (
            res,
            res.forecast(2, bootstrap=0),
            res.diagnostics(draws=0),
            res.equilibrium_errors(),
        )
        results += res.common_trends(), cmar.johansen(GAPPY, missing="skip")
        results += (
            cmar.select_order(GAPPY, 2, missing="skip"),
            cmar.select_ranks(GAPPY, missing="skip"),
        )
        return [result.to_frame().select_dtypes("float") for result in results]

    before = numbers()
    monkeypatch.setattr(problem, "bridged", lambda values: np.nan_to_num(values, nan=50.0))
    for ours, theirs in zip(before, numbers(), strict=True):
        assert_allclose(ours, theirs, rtol=1e-4, atol=1e-6)


@pytest.mark.parametrize("model", [partial(cmar.CMAR, ranks=(1, 0)), partial(cmar.VECM, rank=1)])
def test_breaks_and_restricted_regressors_match_gretl(model):
    data = danish_data.load_pandas().data[["lrm", "lry", "ibo", "ide"]]
    x = cmar.MatrixSeries(data.to_numpy()[:, :, None], data.columns, ["Denmark"], data.index)
    gretl = {
        "restricted-constant": 656.442005,
        "constant": 656.562469,
        "restricted-trend": 663.286873,
    }
    for case, llf in gretl.items():
        assert abs(model(x, order=2, deterministic=case, breaks="1983Q1").fit().llf - llf) < 1e-6
    res = model(x.sel(rows=["lrm", "lry", "ibo"]), order=2, restricted_exog=data["ide"]).fit()
    assert abs(res.llf - 439.131143) < 1e-6


def test_a_missing_regressor_costs_its_own_date_alone(tmp_path):
    z = Z.mask(Z.index == "1990Q1").drop(pd.Period("1995Q1"))
    res = cmar.CMAR(X, (1, 1), 2, exog=z, missing="skip").fit()
    other = cmar.CMAR(X, (1, 1), 2, exog=Z, impulses=["1990Q1", "1995Q1"]).fit()
    assert (
        list(res.skipped.astype(str)) == ["1990Q1", "1995Q1"] and res.exog.isna().sum().item() == 2
    )
    assert_allclose(res.coefficients["tax"], other.coefficients["tax"], atol=1e-5)
    res.save(tmp_path / "fit.cmar")
    assert cmar.load(tmp_path / "fit.cmar").exog.equals(res.exog)


def test_a_single_number_is_held_and_one_table_may_hold_both_kinds():
    res = cmar.CMAR(X, (1, 1), exog={"oil": np.cos(np.arange(120))}, restricted_exog=Z).fit()
    held = res.forecast(3, {"oil": 0, "tax": 2}).mean
    assert held.equals(res.forecast(3, np.zeros(3), restricted_exog=[2, 2, 2]).mean)
    assert not held.equals(res.forecast(3, {"oil": 2, "tax": 0}).mean)


MONTHLY = pd.Series(np.cos(np.arange(400)), pd.date_range("1975", periods=400, freq="MS"))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"x": GAPPY}, "missing=.skip."),
        ({"missing": "drop"}, "missing must be one of"),
        (
            {"x": with_gaps(X, (slice(None, None, 2), 0, 1)), "missing": "skip"},
            "Most are in .*'South'",
        ),
        ({"impulses": ["2030Q1"]}, "'2030Q1' is not a date of the series, which runs from 1975Q1"),
        ({"impulses": [True]}, "not a date"),
        ({"impulses": [5]}, "not a date"),
        ({"breaks": "1990"}, "covers 4 dates"),
        ({"breaks": "1975Q2"}, "break at 1975Q2 is too near"),
        ({"breaks": "2004Q4"}, "break at 2004Q4 is too near"),
        ({"breaks": ["1990Q1", "1990Q2"]}, "break at 1990Q2 is too near"),
        ({"breaks": "1990Q1", "order": 1000}, "Too few dates"),
        ({"impulses": X.index[1:]}, "Too few dates"),
        ({"restricted_exog": np.ones(120)}, "restricted_exog 1' is collinear with the constant"),
        ({"restricted_exog": Z, "exog": Z}, "exog 'tax' is collinear with restricted_exog 'tax'"),
        ({"exog": MONTHLY}, "several lines for the date 1975Q1"),
        ({"exog": MONTHLY.to_period("M")}, "another frequency"),
        ({"exog": Z.set_axis(Z.index.asfreq("Q-MAR") - 4)}, "another frequency or calendar"),
        ({"x": X.to_frame().to_timestamp(), "exog": MONTHLY}, "another frequency"),
        ({"x": X.to_frame().drop(X.index[50])}, "missing=.skip."),
        ({"exog": {"when": X.index}}, "holds only dates"),
        ({"exog": Z[::4], "missing": "skip"}, "no line for 1975Q2"),
        ({"exog": Z.reset_index(drop=True)[:120][::-1]}, "no line for 1975Q1"),
        ({"x": X.values, "exog": Z[:120][::-1]}, "not in order"),
        (
            {"exog": {"year": X.index.year - 5, "oil": Z.values[:120]}},
            "several lines for the date 1970",
        ),
        ({"exog": {"a": [1, 2], "b": [1, 2, 3]}}, "numbers or columns alike"),
    ],
)
def test_what_cannot_be_read_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        cmar.CMAR(**{"x": X, "ranks": (1, 1)} | options)


def test_an_idle_impulse_warns_and_the_projected_method_refuses_a_break():
    with pytest.warns(cmar.CmarWarning, match="leaves out 1975Q1 anyway"):
        assert cmar.CMAR(X, (1, 1), impulses="1975Q1").fit().llf == cmar.CMAR(X, (1, 1)).fit().llf
    with pytest.raises(ValueError, match="cannot fit the restricted step 1990Q1"):
        cmar.CMAR(X, (1, 1), breaks="1990Q1").fit("projected")


@pytest.mark.filterwarnings("ignore::cmar.CmarWarning")
@pytest.mark.parametrize("model", [cmar.CMAR, cmar.VECM])
def test_a_break_prints_at_the_extreme_ranks(model):
    none, full = (model(X, ranks, breaks="1990Q1").fit() for ranks in [(0, 0), (2, 2)])
    assert "Shifts" not in str(none) and "Shifts in the row" in str(full)
    assert full.standard_errors(kind="model").theta.isna().all(axis=None) and full.standard_errors(
        kind="model"
    ).theta_shifts["step 1990Q1"].gt(0).all(axis=None)
