"""A restriction for each relation, and fixed offsets, in every model."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import cmar
from cmar.results import Untestable
from support import denmark

pytestmark = [
    pytest.mark.filterwarnings("ignore:The estimate is explosive"),
    pytest.mark.usefixtures("few_draws"),
]
X = cmar.datasets.load("typical")
MONEY = [[{"lrm": 1, "lry": -1}, "ibo"], ["ibo", "ide"]]
GAPS = [{"North": 1, "South": -1}, ["Centre", "North"]]
VECTOR = {
    "separable": lambda x, r, **k: cmar.CMAR(x, (r, 0), 2, **k),
    "scaled": lambda x, r, **k: cmar.CMAR(x, (r, 0), 2, covariance="scaled", **k),
    "ranks": lambda x, r, **k: cmar.VECM(x, (r, 0), 2, **k),
    "rank": lambda x, r, **k: cmar.VECM(x, rank=r, order=2, **k),
}
MATRIX = {
    "separable": lambda x, **k: cmar.CMAR(x, (1, 2), **k),
    "scaled": lambda x, **k: cmar.CMAR(x, (1, 2), covariance="scaled", **k),
    "ranks": lambda x, **k: cmar.VECM(x, (1, 2), **k),
}


@pytest.mark.parametrize("model", VECTOR)
def test_gretls_identified_relations(model):
    found = VECTOR[model](denmark(), 2).fit().test(gamma_each=MONEY, bootstrap=0)
    fit = found.restricted
    assert (found.statistic, found.df) == (pytest.approx(0.255550, abs=1e-5), 2)
    assert fit.llf == pytest.approx(649.699077, abs=1e-5)
    beta, errors = (
        a.beta if model == "rank" else a.gamma for a in (fit, fit.standard_errors(kind="model"))
    )
    free = errors.notna().to_numpy()
    assert free.T.tolist() == [[False, False, True, False], [False, False, False, True]]
    assert_allclose(beta.to_numpy().T[~free.T], [1, -1, 0, 0, 0, 1], atol=1e-14)


@pytest.mark.parametrize("model", VECTOR)
def test_a_trend_fixed_at_zero_is_the_model_without_one(model):
    res = VECTOR[model](denmark(), 2, deterministic="restricted-trend").fit()
    found = res.test(gamma=np.eye(5)[:, :4], bootstrap=0)
    assert found.df == 2 and "trend is zero in every" in found.null
    without = VECTOR[model](denmark(), 2).fit()
    assert found.restricted.llf == pytest.approx(without.llf, abs=1e-6)
    assert_allclose(found.restricted.resid.values, without.resid.values, atol=1e-6)
    assert_allclose(
        found.restricted.standard_errors(kind="model").coefficients["constant"],
        without.standard_errors(kind="model").coefficients["constant"],
        rtol=1e-3,
    )


def test_a_fixed_constant_is_a_shift_of_the_data():
    res = cmar.CMAR(denmark(), (1, 0), 2, "restricted-constant").fit()
    found = res.test(gamma=[{"lrm": 1, "lry": -1, "constant": -6}, "ibo", "ide"], bootstrap=0)
    shifted = cmar.CMAR(denmark() - [6, 0, 0, 0], (1, 0), 2, "none").fit()
    expected = shifted.test(gamma=[{"lrm": 1, "lry": -1}, "ibo", "ide"], bootstrap=0).restricted
    assert found.df == 2 and found.restricted.llf == pytest.approx(expected.llf, abs=1e-6)
    assert found.restricted.gamma_offset.iloc[0, 0] == pytest.approx(-6)
    assert "lrm - lry - 6 constant" in found.null
    left_free = res.test(gamma=[{"lrm": 1, "lry": -1}, "ibo", "ide", "constant"], bootstrap=0)
    assert left_free.df == 1 and left_free.statistic < found.statistic


@pytest.mark.parametrize("model", MATRIX)
def test_an_identified_fit_is_a_full_citizen(model, tmp_path):
    res = MATRIX[model](X, deterministic="restricted-constant").fit()
    found = res.test(
        theta_each=GAPS, gamma={"consumption": 1, "output": -1, "constant": 0}, bootstrap=19, rng=0
    )
    fit = found.restricted
    assert found.df == 1 + 1 + 3 and found.pvalue > 0.05
    assert abs(found.bootstrap_statistics.mean() - 5) < 4 * 4 / np.sqrt(19)
    assert fit.theta.iloc[:, 0].tolist() == [1, 0, -1] and fit.theta.iloc[1:, 1].tolist() == [1, 0]
    assert np.abs(fit.gamma_offset).max(axis=None) < 1e-9 and fit.standard_errors(
        kind="model"
    ).gamma_offset.isna().all(axis=None)
    assert res.test(**fit.restrictions, bootstrap=0).statistic == pytest.approx(
        found.statistic, abs=1e-5
    )
    fit.save(tmp_path / "fit.cmar")
    again = cmar.load(tmp_path / "fit.cmar")
    assert str(again) == str(fit) and "a span of its own" in " ".join(str(fit).split())
    assert (
        fit.conf_int(0.5, bootstrap=3, rng=0)["lower"]
        .isna()
        .equals(fit.conf_int(kind="model")["fixed"])
    )
    assert fit.diagnostics(draws=3, level=0.001).table.loc["matrix structure", "verdict"] == "ok"
    assert np.isfinite(fit.forecast(2).mean.values).all()
    turned = fit.normalize(columns=["South", "North"])
    assert turned.theta.iloc[:, 0].tolist() == [-1, 0, 1]
    assert_allclose(turned.process.impact, fit.process.impact, atol=1e-10)
    with pytest.raises(ValueError, match="cannot be solved"):
        fit.normalize(columns=["Centre", "North"])


def test_units_and_sides_do_not_matter():
    rows, columns = np.array([1e-4, 1e3]), np.array([1e5, 1, 1e-3])
    options = {"deterministic": "restricted-constant"}
    each = [np.array([1, 0, -1, 0]), np.eye(4)[:, [0, 1, 3]]]
    plain = cmar.CMAR(X, (1, 2), **options).fit().test(theta_each=each, bootstrap=0)
    other = (X.values * np.outer(rows, columns)).swapaxes(1, 2)
    scaled = [(h.T / np.r_[columns, 1]).T for h in each]
    found = cmar.CMAR(other, (2, 1), **options).fit().test(gamma_each=scaled, bootstrap=0)
    assert found.df == plain.df == 3 and found.statistic == pytest.approx(plain.statistic, abs=1e-5)


def test_restrictions_that_only_identify_cost_nothing():
    res = cmar.CMAR(X, (1, 2)).fit()
    found = res.test(theta_each=[["North", "South"], ["Centre", "South"]], bootstrap=19)
    assert (found.statistic, found.df, found.pvalue) == (0, 0, 1) and "nothing to test" in str(
        found
    )
    assert_allclose(found.restricted.theta, res.theta, atol=1e-5)
    assert_allclose(
        found.restricted.standard_errors(kind="model").theta,
        res.standard_errors(kind="model").theta,
        rtol=1e-3,
    )
    further = found.restricted.test(theta_each=[{"North": 1, "South": -1}, None], bootstrap=0)
    assert further.df == 1
    assert further.statistic == pytest.approx(
        res.test(theta_contains=[1, 0, -1], bootstrap=0).statistic, abs=1e-5
    )
    assert found.restricted.test_exclusion(side="column", bootstrap=0)["df"].tolist() == [0, 0, 2]


@pytest.mark.parametrize(
    ("null", "error", "message"),
    [
        (
            {"theta_each": [["North", "South"]] * 2},
            Untestable,
            "not identify relation 1: adding a multiple of relation 2",
        ),
        ({"theta_each": [GAPS[0], ["North", "South"]]}, Untestable, "not identify relation 2"),
        ({"theta_each": [GAPS[0], None]}, Untestable, "needs at least 1 restriction"),
        ({"theta_each": [GAPS[0]]}, ValueError, "the fit has 2 column relations"),
        ({"theta_each": GAPS[0]}, ValueError, "one hypothesis for each relation"),
        ({"theta_each": [GAPS[0], "Center"]}, ValueError, "In theta_each: There is no column"),
        ({"theta_each": GAPS, "theta_contains": GAPS[0]}, Untestable, "does not combine"),
        ({"theta_each": GAPS, "theta": ["North", "Centre"]}, Untestable, "no vector at all"),
        ({"gamma": {"output": 1, "trend": 0}}, ValueError, "There is no row 'trend'"),
        ({"tau": {"output": 1, "constant": 0}}, ValueError, "There is no row 'constant'"),
        ({"gamma": "constant"}, ValueError, "independent in the rows alone"),
        ({"gamma": [1, -1, 0], "gamma_contains": [1, -1, 2]}, Untestable, "fixed in two ways"),
        ({"gamma": [1, -1, 0], "theta_contains": [1, 0, -1, 0]}, Untestable, "not in both"),
    ],
)
def test_what_cannot_be_tested_is_explained(null, error, message):
    with pytest.raises(error, match=message):
        cmar.CMAR(X, (1, 2), deterministic="restricted-constant").fit().test(**null, bootstrap=0)


def test_a_projected_fit_points_to_ml():
    with pytest.raises(Untestable, match="method='ml'"):
        cmar.CMAR(X, (1, 2)).fit("projected").test(theta_each=GAPS, bootstrap=0)


def test_a_known_relation_with_its_constant_leaves_the_other_free():
    res = cmar.CMAR(X, (1, 2), deterministic="restricted-constant").fit()
    known = pd.Series({"North": 2, "South": -2, "constant": 1})
    one, other = (
        res.test(theta_contains=known, bootstrap=0),
        res.test(theta_each=[known, GAPS[1]], bootstrap=0),
    )
    assert one.df == other.df == 3 and one.statistic == pytest.approx(other.statistic, abs=1e-5)
    assert_allclose(other.restricted.theta_offset.iloc[:, 0], 0.5)
    assert other.restricted.standard_errors(kind="model").theta_offset.notna().sum().tolist() == [
        0,
        2,
    ]
