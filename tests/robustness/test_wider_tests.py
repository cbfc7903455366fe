"""Tests of restrictions and diagnostics, for the wider covariances and the VECMs."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import cmar
from support import denmark

pytestmark = pytest.mark.filterwarnings("ignore:The estimate is explosive")
X = cmar.datasets.load("typical")
MODELS = {
    "scaled": lambda x, **k: cmar.CMAR(x, (1, 2), covariance="scaled", **k),
    "full": lambda x, **k: cmar.CMAR(x, (1, 2), covariance="full", **k),
    "ranks": lambda x, **k: cmar.VECM(x, (1, 2), **k),
    "rank": lambda x, **k: cmar.VECM(x, rank=5, **k),
}
VELOCITY = [{"lrm": 1, "lry": -1}, "ibo", "ide"]


@pytest.mark.parametrize(
    "model",
    [
        lambda x: cmar.CMAR(x, (2, 0), 2, covariance="full"),
        lambda x: cmar.VECM(x, (2, 0), 2),
        lambda x: cmar.VECM(x, rank=2, order=2),
    ],
)
def test_with_one_column_every_model_gives_urcas_statistics(model):
    res = model(denmark()).fit()
    for null, statistic, df in [
        ({"gamma": VELOCITY}, 0.2555500, 2),
        ({"gamma_contains": VELOCITY[0]}, 8.8099437, 2),
        ({"tau": ["lrm", "lry", "ide"]}, 0.5621925, 2),
    ]:
        found = res.test(**null, bootstrap=0)
        assert (found.statistic, found.df) == (pytest.approx(statistic, abs=1e-5), df)


@pytest.mark.parametrize("model", ["scaled", "full", "ranks"])
def test_true_hypotheses_pass_and_false_ones_fail(model):
    res = MODELS[model](X).fit()
    true = res.test(gamma=[1, -1], theta_contains={"North": 1, "South": -1}, bootstrap=19, rng=0)
    assert true.df == 2 and true.pvalue > 0.05 and type(true.restricted) is type(res)
    assert true.restricted.gamma["relation 1"].tolist() == pytest.approx([1, -1], abs=1e-14)
    assert true.restricted.covariance == res.covariance and true.restricted.standard_errors(
        kind="model"
    ).gamma.isna().all(axis=None)
    assert abs(true.bootstrap_statistics.mean() - 2) < 4 * 2.5 / np.sqrt(19)
    assert res.test(gamma=[1, -2], bootstrap=19, rng=0).pvalue == 0.05
    table = res.test_weak_exogeneity(side="column", bootstrap=0)
    assert (table["pvalue"] < 0.01).tolist() == [True, True, False]


def test_a_plain_vecm_is_tested_by_cell_or_by_whole_rows():
    res = cmar.VECM(X, rank=3).fit()
    same = cmar.CMAR(X.vec(), (3, 0)).fit()
    assert_allclose(res.test_exclusion(bootstrap=0), same.test_exclusion(bootstrap=0), atol=1e-5)
    cells = [label for label in res.beta.index if "South" not in label]
    line = res.test_weak_exogeneity(side="column", bootstrap=0).loc["South"]
    assert line["statistic"] == pytest.approx(same.test(tau=cells, bootstrap=0).statistic, abs=1e-5)
    found = res.test(alpha=cells, bootstrap=0)
    assert "do not adjust to any relation" in found.null and found.df == line["df"] == 6
    assert not found.restricted.alpha.drop(cells).to_numpy().any()
    assert res.test(**found.restricted.restrictions, bootstrap=0).statistic == pytest.approx(
        found.statistic
    )


def test_each_model_names_the_arguments_that_it_takes():
    with pytest.raises(ValueError, match="no gamma to restrict. Use beta, beta_contains"):
        cmar.VECM(X, rank=3).fit().test(gamma=[1, -1], bootstrap=0)
    with pytest.raises(ValueError, match="no alpha to restrict. Use gamma"):
        cmar.CMAR(X, (1, 2)).fit().test(alpha=np.ones(6), bootstrap=0)


@pytest.mark.parametrize("model", MODELS)
def test_diagnostics_of_a_true_model(model):
    found = MODELS[model](X).fit().diagnostics(level=0.001, draws=5)
    assert "separability" not in found.table.index and found.table["statistic"].notna().all()
    assert ("matrix structure" in found.table.index) == (model != "rank")
    assert found.concerns == [] and found.cells.notna().all(axis=None)


@pytest.mark.parametrize("model", [lambda x, **k: cmar.CMAR(x, (1, 2), **k), MODELS["ranks"]])
@pytest.mark.parametrize("nobs", [60, 200])
def test_residual_tests_leave_out_impulses_and_gaps(model, nobs):
    """A spoilt date is either skipped or has an impulse for each equation that it touches."""
    values = X.values[:nobs].copy()
    values[30] += 50
    dummies = model(values, impulses=[30, 31]).fit().diagnostics(draws=0)
    values[30, 0, 0] = np.nan
    gap = cmar.MatrixSeries(values, missing="keep")
    skipped = model(gap, missing="skip").fit().diagnostics(draws=0)
    lines = ["normality", "ARCH"], "statistic"
    assert_allclose(dummies.table.loc[lines], skipped.table.loc[lines], rtol=0.05)
    drawn = "autocorrelation pvalue"  # from 200 draws each, whose signs fall on other dates
    assert_allclose(dummies.cells[drawn], skipped.cells[drawn], atol=3 * np.sqrt(2 * 0.25 / 200))
    exact = dummies.cells.columns.drop(drawn)
    assert_allclose(dummies.cells[exact], skipped.cells[exact], rtol=0.1, atol=0.01)
    assert skipped.table.loc["normality", "pvalue"] > 0.01
    assert skipped.table.loc["row relation 1", "verdict"] == "ok"


def test_each_remedy_for_a_wrong_covariance_can_be_followed():
    shocks = np.random.default_rng(0).standard_normal((300, 2, 3)) * [[1, 3, 1], [3, 1, 3]]
    x = cmar.datasets.example_process().simulate(200, shocks=shocks)
    found = cmar.CMAR(x, (1, 2)).fit().diagnostics(draws=0)
    assert {"separability", "matrix structure"} <= set(found.concerns)
    for remedy in found.remedies["matrix structure"]:
        arguments = {"ranks": (1, 2)} if "model" not in remedy else {}
        kind = getattr(cmar, remedy.pop("model", "CMAR"))
        again = kind(x, **arguments, **remedy).fit().diagnostics(level=0.01)
        assert not {"separability", "matrix structure"} & set(again.concerns)
