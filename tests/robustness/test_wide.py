"""Wide panels: pooled lags, each column's own relations, and shared series."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize

import cmar
from oracle import agrees

pytestmark = pytest.mark.filterwarnings("ignore::cmar.ExplosiveWarning")
X = cmar.datasets.load("example")[:90]
LAG = np.array([[0.4, 0.2], [-0.1, 0.3]])


def panel(n, lags, dates, seed=0):
    """Two rows with one relation, in n columns that share their short run."""
    tau, gamma, none = [[-0.2], [0.1]], [[1.0], [-1.0]], np.empty((n, 0))
    pairs = [(lag, np.eye(n)) for lag in lags]
    return cmar.Process(tau, gamma, none, none, pairs).simulate(dates, rng=seed)


@pytest.mark.parametrize("model, side", [(cmar.CMAR, "rows"), (cmar.MECM, "columns")])
def test_pooled_lags_reach_the_maximum_of_a_general_optimiser(model, side):
    res = model(X, (1, 1), 2, "none", covariance="full", pool_lags=side).fit()
    x, size = X.values, 2 if side == "columns" else 3

    def deviance(v):
        tau, gamma, phi, theta, lag = np.split(v, [2, 4, 7, 10])
        rows, columns, lag = np.outer(tau, gamma), np.outer(phi, theta), lag.reshape(size, size)
        levels, before = x[1:-1], x[1:-1] - x[:-2]
        mean = rows @ levels @ columns.T + (lag @ before if size == 2 else before @ lag.T)
        if model is cmar.CMAR:
            mean += rows @ levels + levels @ columns.T
        e = (x[2:] - levels - mean).reshape(88, 6)
        return 88 * (np.linalg.slogdet(e.T @ e / 88)[1] + 6 * np.log(2 * np.pi * np.e))

    long_run = [getattr(res.process, k).ravel() for k in ("tau", "gamma", "phi", "theta")]
    found = minimize(deviance, np.concatenate([*long_run, np.zeros(size**2)]))
    assert -found.fun / 2 == pytest.approx(res.llf, abs=1e-4)
    free, held = res.short_run[0][:: 1 if side == "columns" else -1]
    assert_allclose(free.to_numpy().ravel(), found.x[10:], atol=1e-3)
    assert_allclose(held, np.eye(len(held)), atol=1e-12)


@pytest.mark.parametrize("side", ["columns", "rows"])
@pytest.mark.parametrize(
    "model, options",
    [
        (cmar.CMAR, {"deterministic": "restricted-trend"}),
        (cmar.CMAR, {"covariance": "scaled", "seasons": 2}),
        (cmar.MECM, {}),
    ],
)
def test_pooled_lags_have_the_count_and_errors_of_a_dense_jacobian(model, options, side):
    agrees(model(X, (1, 2), 3, pool_lags=side, **options).fit(), ["model"])


def test_pooling_the_rows_is_pooling_the_columns_of_the_transpose():
    res = cmar.CMAR(X, (1, 2), 3, pool_lags="columns").fit()
    other = cmar.CMAR(X.transpose(), (2, 1), 3, pool_lags="rows").fit()
    assert other.llf == pytest.approx(res.llf) and other.df_model == res.df_model
    assert res.df_model == cmar.CMAR(X, (1, 2)).fit().df_model + 2 * 4
    assert "lags pooled over columns" in str(res) and "Gamma2" not in str(res)


def test_analyses_keep_the_lags_pooled(tmp_path):
    res = cmar.CMAR(X, (1, 2), 2, pool_lags="columns").fit()
    res.save(tmp_path / "fit.cmar")
    structure = res.test_structure(bootstrap=0)
    fits = [
        cmar.load(tmp_path / "fit.cmar"),
        res.normalize("output"),
        res.apply(X[:50]),
        res.test(gamma=[1, -1], bootstrap=0).restricted,
        cmar.select_ranks(X, 2, pool_lags="columns", bootstrap=0).fit(),
    ]
    for fit in fits:
        assert fit.pool_lags == "columns"
        assert_allclose(fit.short_run[0][1], np.eye(3), atol=1e-12)
    wider = structure.table.loc[["scales", "correlations", "dynamics", "relations"], "df"].sum()
    vecm = cmar.VECM(X, order=2, rank=res.rank).fit()
    against = res.diagnostics(draws=0).table.at["matrix structure", "df"]
    assert wider == against == vecm.df_model - res.df_model


def test_select_order_finds_a_pooled_lag_a_year_back():
    values = panel(8, [LAG / 2, 0 * LAG, 0 * LAG, LAG], 120)
    x = cmar.MatrixSeries(values, index=pd.period_range("1990Q1", periods=120, freq="Q"))
    chosen = cmar.select_order(x, ranks=(1, 0))
    assert (chosen.order, chosen.pool_lags, chosen.nobs) == (5, "columns", 115)
    paper = cmar.CMAR(x[4:], (1, 0)).fit()
    assert chosen.kinds.at["the paper's lags", "bic"] == pytest.approx(paper.bic)
    pooled = cmar.CMAR(x, (1, 0), 5, pool_lags="columns").fit()
    assert chosen.table.at[5, "bic"] == pytest.approx(pooled.bic)
    assert "pool_lags='columns'" in str(chosen)
    assert cmar.select_order(x.transpose(), 2, ranks=(0, 1)).pool_lags == "rows"
    assert cmar.select_order(x, 2, ranks=(1, 0), pool_lags=None).pool_lags is None


def test_select_order_keeps_the_papers_lags_where_columns_spill_over():
    none, turn = np.empty((4, 0)), np.roll(np.eye(4), 1, axis=0)
    process = cmar.Process([[-0.2], [0.1]], [[1.0], [-1.0]], none, none, [(LAG, turn)])
    chosen = cmar.select_order(process.simulate(200, rng=0), 2, ranks=(1, 0))
    assert (chosen.order, chosen.pool_lags) == (2, None)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: cmar.CMAR(X, (1, 1), 2, pool_lags=True), "pool_lags.*'columns'"),
        (lambda: cmar.CMAR(X, (1, 1), 2, pool_lags="rows").fit("projected"), "method='ml'"),
        (lambda: cmar.select_order(X, model="VECM", pool_lags="rows"), "no pooled lags"),
        (lambda: cmar.select_ranks(X, method="adf", pool_lags="rows"), "no pooled lags"),
    ],
)
def test_pooling_is_refused_where_it_has_no_meaning(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_by_column_names_the_column_whose_relation_differs():
    values = panel(6, [], 300)
    before = cmar.CMAR(values, (1, 0)).fit().by_column(bootstrap=39)
    assert before.pvalue > 0.05
    values[:, 1, 4] *= 1.5
    own = cmar.CMAR(values, (1, 0)).fit().by_column(bootstrap=39)
    assert own.pvalue <= 0.05 and "col5's" in str(own)
    assert own.table.iloc[4, 0] == pytest.approx(before.table.iloc[4, 0] / 1.5)
    assert own.mean_group["speed"] == pytest.approx(0.3, abs=0.06)


def test_by_row_is_by_column_of_the_transpose_in_any_units():
    own = cmar.CMAR(X, (1, 2), 2).fit().by_row(bootstrap=19)
    other = cmar.CMAR(X.transpose().values * [1e4, 1e-3], (2, 1), 2).fit().by_column(bootstrap=19)
    assert_allclose(own.table, other.table, atol=0.02)
    assert abs(own.pvalue - other.pvalue) <= 0.05 and own.df == 2


def test_by_column_takes_any_fit_with_row_relations():
    vecm = cmar.VECM(X, (1, 2), breaks="1985Q1").fit().by_column(bootstrap=9)
    assert np.isnan(vecm.pooled["speed"]) and vecm.bootstrap == 9
    assert len(vecm.plot().axes) == 2
    for res in cmar.CMAR(X, (0, 1)), cmar.CMAR(X, (2, 3)), cmar.VECM(X, rank=2):
        with pytest.raises(cmar.results.Untestable, match="row relation"):
            res.fit().by_column()


def shared(columns, n=8):
    """A third row, which is one series in the first so many columns."""
    rate = np.random.default_rng(1).normal(size=(100, 1, n)).cumsum(axis=0)
    rate[:, :, :columns] = rate[:, :, :1]
    return cmar.MatrixSeries(np.hstack([panel(n, [LAG], 100), rate]), ["a", "b", "rate"])


def test_a_shared_series_is_refused_only_where_there_is_no_maximum():
    res = cmar.CMAR(shared(4), (1, 0), 2, pool_lags="columns").fit()
    assert res.converged and res.gamma.iloc[1, 0] == pytest.approx(-1, abs=0.05)
    assert "shared" in str(res.test_structure(bootstrap=0))
    assert cmar.CMAR(shared(2), (1, 0), covariance="scaled").fit().converged
    with pytest.raises(ValueError, match="'rate'.* no maximum.* covariance='separable'"):
        cmar.CMAR(shared(4), (1, 0), covariance="scaled")
    with pytest.raises(ValueError, match="a VECM .* no maximum.* covariance='scaled'"):
        cmar.VECM(shared(2), (1, 0))
    with pytest.raises(ValueError, match="no maximum. Leave out their row"):
        cmar.CMAR(shared(7), (1, 0))


def test_a_row_that_is_the_same_everywhere_belongs_in_restricted_exog():
    with pytest.raises(ValueError, match="'rate' is the same in every column.*restricted_exog"):
        cmar.CMAR(shared(8), (1, 0))
    with pytest.warns(cmar.CmarWarning, match="restricted_exog"):
        assert cmar.CMAR(shared(2, n=2), (1, 0)).fit().converged


def test_correlations_are_untested_where_their_own_error_would_pass_for_a_departure():
    x = np.random.default_rng(0).standard_normal((60, 2, 15)).cumsum(axis=0)
    found = cmar.CMAR(x, (0, 0)).fit().test_structure()
    assert np.isnan(found.table.at["correlations", "pvalue"])
    assert "75 dates" in found.notes["correlations"]


def test_half_lives_have_no_interval_where_the_dates_cannot_fix_the_correlations():
    res = cmar.CMAR(panel(15, [LAG], 60), (1, 0), 2, pool_lags="columns").fit()
    lives = res.half_lives()
    assert list(lives.columns) == ["half_life"] and "too few dates" in " ".join(str(lives).split())
    assert "upper" in res.half_lives(covariance="model")
