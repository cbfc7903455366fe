"""Covariances of every model, of both kinds, against a dense numerical Jacobian."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from scipy.linalg import null_space

import cmar
from cmar.theory import Process
from oracle import agrees

pytestmark = [
    pytest.mark.filterwarnings("ignore::cmar.CmarWarning"),
    pytest.mark.usefixtures("few_draws"),
]
RNG = np.random.default_rng(0)
SHOCKS = RNG.standard_normal((220, 3, 2)) * RNG.uniform(0.5, 2, (3, 2))
X = Process.random((3, 2), (2, 1), rng=4, order=2).simulate(120, shocks=SHOCKS) + 5
EXOG, EYE = RNG.standard_normal((120, 1)), np.eye(3)


@pytest.fixture(autouse=True)
def plain_sandwich(monkeypatch):
    """Without the allowance for the relations' bias, which its chapter checks by simulation."""
    nothing = lambda fit, blocks, shocks: np.zeros(sum(b.size for b in blocks))  # noqa: E731
    monkeypatch.setattr("cmar._inference.errors.covariance.trend_score", nothing)


MODELS = {
    "separable": lambda x, **k: cmar.CMAR(x, (2, 1), **k),
    "scaled": lambda x, **k: cmar.CMAR(x, (2, 1), covariance="scaled", **k),
    "full": lambda x, **k: cmar.CMAR(x, (2, 1), covariance="full", **k),
    "ranks": lambda x, **k: cmar.VECM(x, (2, 1), **k),
    "rank": lambda x, **k: cmar.VECM(x, rank=3, **k),
}


@pytest.mark.parametrize("model", MODELS)
def test_every_model_against_a_dense_jacobian(model):
    order = 1 if model == "rank" else 2
    agrees(MODELS[model](X, order=order, deterministic="restricted-trend", exog=EXOG).fit(starts=0))


@pytest.mark.parametrize("covariance", ["separable", "full"])
def test_the_mecm_with_restricted_terms_and_a_hypothesis(covariance):
    options = {"deterministic": "restricted-constant", "breaks": [70], "covariance": covariance}
    res = cmar.MECM(X, (2, 1), **options).fit()
    agrees(res, ["model"])
    agrees(res.test(tau=["row1", "row3"], bootstrap=0).restricted, ["model"])
    assert "Shifts in the joint relations: step 70" in str(res)


def near(relations, *rows):
    """The combination of the relations that is zero in these rows, a little changed."""
    b = relations.to_numpy()
    return (b @ null_space(b[list(rows)])[:, 0]).round(2)


@pytest.mark.parametrize("model", ["separable", "ranks"])
def test_every_kind_of_restriction_with_breaks_and_gaps(model):
    values = X.copy()
    values[30, 0, 0] = np.nan
    options = {"deterministic": "restricted-constant", "breaks": [70], "missing": "skip"}
    res = MODELS[model](values, **options).fit(starts=0)
    first = dict(zip(res.data.rows, near(res.gamma, 0), strict=True)) | {"step 70": 0}
    each = res.test(
        gamma_each=[first, ["row1", "row2"]], tau=["row2", "row3"], bootstrap=0
    ).restricted
    agrees(each, ["model"])
    theta = np.r_[res.theta.iloc[:, 0].round(1), res.theta_offset.mean().round(1), 0]
    agrees(res.test(theta=theta, phi="col2", bootstrap=0).restricted, ["model"])


def test_a_restricted_plain_vecm():
    res = cmar.VECM(X[:, :2, :2], rank=2, deterministic="restricted-trend").fit(starts=0)
    known = dict(zip(res.beta.index, near(res.beta, 0), strict=True)) | {"trend": 0.01}
    agrees(res.test(beta_contains=known, alpha=list(res.beta.index[1:]), bootstrap=0).restricted)


def test_the_mecm_with_a_full_covariance():
    agrees(cmar.MECM(X[:, :2], (1, 1), 2, covariance="full").fit(starts=0))


@pytest.mark.parametrize("ranks", [(1, 0), (0, 1), (0, 0)])
def test_a_vecm_at_extreme_ranks(ranks):
    res = cmar.VECM(X[:, :2, :2], ranks, 1, "restricted-constant").fit(starts=0)
    plain = cmar.VECM(X[:, :2, :2], rank=res.rank, deterministic="restricted-constant").fit(
        starts=0
    )
    ours, theirs = (
        fit.standard_errors(kind="model").coefficients["constant"].to_numpy()
        for fit in (res, plain)
    )
    if res.rank == 0:
        assert_allclose(ours, theirs, rtol=1e-5)
    assert res.standard_errors(kind="model").alpha.shape == res.alpha.shape and res.standard_errors(
        kind="model"
    ).alpha.notna().all(axis=None)


@pytest.mark.parametrize("model", ["scaled", "ranks"])
def test_units_do_not_matter(model):
    unit = np.outer([1e-6, 1, 1e6], [1e4, 1e-4])
    options = {"deterministic": "restricted-constant"}
    fits = [MODELS[model](x, **options).fit(starts=0) for x in (X, X * unit)]
    plain, scaled = (fit.conf_int(kind="sandwich") for fit in fits)
    assert plain["fixed"].equals(scaled["fixed"])
    assert_allclose(scaled["estimate"] / scaled["se"], plain["estimate"] / plain["se"], atol=5e-3)


def test_a_stationary_vecm_has_whites_errors():
    y = np.diff(X[:, :, 0], axis=0)
    bse = cmar.VECM(y, rank=3).fit(starts=0).standard_errors(kind="sandwich")
    for i in range(3):
        ols = sm.OLS(y[1:, i], sm.add_constant(y[:-1])).fit(cov_type="HC1")
        assert_allclose([bse.coefficients["constant"].iloc[i, 0], *bse.alpha.iloc[i]], ols.bse)


def test_the_sandwich_does_not_trust_an_impulses_zero_residual():
    pulse = pd.DataFrame({"pulse": np.arange(120) == 60}, dtype=float)
    res = cmar.CMAR(X, (2, 1), 2, exog=pulse, covariance="scaled").fit(starts=0)
    model, sandwich = (
        res.standard_errors(kind=k).coefficients["pulse"] for k in ("model", "sandwich")
    )
    assert_allclose(sandwich, model, rtol=0.15)


def test_an_unknown_kind_is_refused():
    res = cmar.CMAR(X, (2, 1)).fit(starts=0)
    for method in (res.standard_errors, res.cov_params, res.conf_int):
        with pytest.raises(
            ValueError, match="kind must be one of 'bootstrap', 'model', 'sandwich'"
        ):
            method(kind="robust")
