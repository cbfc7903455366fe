"""The wild bootstrap gives the same numbers on any workers, and accounts for every draw."""

from dataclasses import replace
from functools import partial

import joblib
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import cmar
from cmar._estimation.resample import Source, bootstrap_test, resample
from cmar._estimation.restricted import UNRESTRICTED
from cmar._inference.hypotheses import bootstrap

ADJUSTING = ["North", "Centre"]


@pytest.fixture(scope="module")
def res():
    return cmar.CMAR(cmar.datasets.load("example"), (1, 2)).fit()


def statistics(res, **options):
    """Two chunks of draws."""
    return res.test(phi=ADJUSTING, bootstrap=130, **{"rng": 7} | options).bootstrap_statistics


@pytest.fixture(scope="module")
def alone(res):
    return statistics(res)


def test_the_seed_decides(res, alone):
    assert_array_equal(statistics(res, rng=np.random.default_rng(7)), alone)
    assert not np.isin(statistics(res, rng=8), alone).any()


def test_two_processes_give_the_same_numbers(res, alone):
    assert_array_equal(statistics(res, n_jobs=2), alone)


def test_a_dask_cluster_gives_the_same_numbers(res, alone):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None}
    local["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    workers = {"n_workers": 2, "threads_per_worker": 1, "processes": False}
    with distributed.LocalCluster(**local, **workers) as cluster, distributed.Client(cluster):
        with joblib.parallel_config(backend="dask"):
            assert_array_equal(statistics(res), alone)
        assert sum(worker.state.executed_count for worker in cluster.workers.values()) >= 2


@pytest.mark.parametrize("method", ["ml", "projected"])
def test_each_draw_is_the_test_run_on_a_new_series(method):
    x, options = cmar.datasets.load("example"), {"order": 2, "exog": np.cos(np.arange(200))}

    def nested(values):
        fit = cmar.CMAR(values, (1, 2), **options).fit(method)
        return fit.test(phi=np.eye(3)[:, :2], bootstrap=0).restricted.test(
            theta_contains=[1, 0, -1], bootstrap=0
        )

    test = nested(x)
    null, kept = test.restricted._estimate, test.unrestricted._estimate.restrictions
    series = resample(null, 3, np.random.default_rng(0))
    expected = [nested(values).statistic for values in series]
    assert_allclose(bootstrap.retest(series, null, kept), expected, atol=1e-3)


def test_a_line_of_a_table_equals_the_single_test(res):
    table = res.test_weak_exogeneity(side="row", bootstrap=19, rng=1)
    single = res.test(tau="consumption", bootstrap=19, rng=1)
    assert table.loc["output", "pvalue"] == single.pvalue != single.chi2_pvalue
    assert table.loc["output", "chi2_pvalue"] == single.chi2_pvalue
    assert table.loc["consumption", "pvalue"] == 1 / 20


def test_draws_that_fail_are_counted(res, monkeypatch):
    def damaged(*arguments):
        series = resample(*arguments)
        series[:2, :, 0] = 0
        return series

    whole = res.test(phi=ADJUSTING, bootstrap=8, rng=0).bootstrap_statistics
    monkeypatch.setattr("cmar._estimation.resample.resample", damaged)
    with pytest.warns(cmar.CmarWarning, match="2 of 8 bootstrap draws could not be fitted"):
        test = res.test(phi=ADJUSTING, bootstrap=8, rng=0)
    assert_allclose(test.bootstrap_statistics, [np.nan, np.nan, *whole[2:]], atol=1e-3)
    assert test.pvalue == (1 + np.sum(whole[2:] >= test.statistic)) / 7
    assert "6 draws" in repr(test) and "at least 19" in repr(test)
    with pytest.warns(cmar.CmarWarning, match="2 of 3"):
        test = res.test(phi=ADJUSTING, bootstrap=3, rng=0)
    assert np.isnan(test.pvalue) and "withheld" in repr(test)


def test_the_default_is_calibrated_and_the_same_on_each_call(res):
    first, again = (res.test(phi=ADJUSTING) for _ in range(2))
    assert first.pvalue == again.pvalue != first.chi2_pvalue
    textbook = res.test(phi=ADJUSTING, bootstrap=0)
    assert textbook.pvalue == first.chi2_pvalue and textbook.bootstrap_statistics is None
    paper = cmar.CMAR(res.data, (1, 2)).fit("projected").test(phi=ADJUSTING)
    assert paper.pvalue == paper.chi2_pvalue


def test_what_cannot_be_calibrated_is_withheld(monkeypatch):
    monkeypatch.setattr("cmar._estimation.source.MOST_REGRESSORS", 5)
    res = cmar.CMAR(cmar.datasets.load("example"), (1, 2)).fit()
    test = res.test(phi=ADJUSTING)
    assert np.isnan(test.pvalue) and test.chi2_pvalue > 0 and "bootstrap=199" in str(test)
    assert 0 < res.test(phi=ADJUSTING, bootstrap=19).pvalue <= 1


def test_series_that_overflow_are_failures_not_crashes(res):
    null = res.test(phi=ADJUSTING).restricted._estimate
    p = null.process
    wild = replace(null, process=cmar.Process(-500 * p.tau, p.gamma, p.phi, p.theta))
    ratio = partial(bootstrap.retest, restricted=null, maintained=UNRESTRICTED)
    assert bootstrap_test(Source(wild), ratio, 1.0, 2, 0).failed == 2


def test_the_bar_goes_to_stderr_on_request(res, capsys):
    res.test(phi=ADJUSTING, bootstrap=5, rng=0, progress=False)
    assert tuple(capsys.readouterr()) == ("", "")
    res.test(phi=ADJUSTING, bootstrap=5, rng=0, progress=True)
    out, err = capsys.readouterr()
    assert out == "" and "5/5" in err
