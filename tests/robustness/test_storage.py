"""Saved fits come back whole, and files that are not sound are refused."""

import datetime as dt
import io
import json
import os
import pickle
import stat
import zipfile
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import cmar
from cmar._models import storage

pytestmark = [
    pytest.mark.filterwarnings("ignore::cmar.CmarWarning"),
    pytest.mark.usefixtures("few_draws"),
]
FIXTURES = Path(__file__).parents[1] / "fixtures"
X = cmar.datasets.load("example")[:60]
EXOG = pd.DataFrame(np.random.default_rng(0).normal(size=(60, 2)), X.index, [("oil", 1), 7])


@pytest.fixture
def path(tmp_path):
    return tmp_path / "fit.cmar"


@pytest.fixture(scope="module")
def res():
    return cmar.CMAR(X, (1, 2)).fit()


def round_trip(res, path):
    res.save(path)
    return cmar.load(path)


FITS = {
    "no relations": lambda: cmar.CMAR(X, (0, 0), deterministic="none").fit(),
    "stationary": lambda: cmar.CMAR(X, (2, 3), 2, "trend").fit(),
    "projected": lambda: cmar.CMAR(X, (1, 1), 2).fit("projected"),
    "unfinished": lambda: cmar.CMAR(X, (1, 2), 2).fit(max_iter=1),
    "vector": lambda: cmar.CMAR(X.vec(), (3, 0), 2, "restricted-constant").fit(),
    "terms": lambda: cmar.CMAR(X, (1, 2), 3, "restricted-trend", 4, EXOG).fit(),
    "mecm": lambda: cmar.MECM(X, (1, 2), 2, seasons=4).fit(),
    "renormalised": lambda: cmar.CMAR(X, (1, 2)).fit().normalize("output", ["South", "North"]),
    "restricted": lambda: (
        cmar.CMAR(X, (1, 2))
        .fit()
        .test(gamma=[1, -1], theta_contains=[1, 0, -1], phi=["North", "Centre"])
        .restricted
    ),
    "restricted, projected": lambda: (
        cmar.CMAR(X, (1, 1)).fit("projected").test(tau=["consumption"]).restricted
    ),
    "scaled": lambda: cmar.CMAR(X, (1, 2), 2, covariance="scaled", impulses="1980Q1").fit(),
    "full mecm": lambda: cmar.MECM(X, (1, 1), covariance="full").fit(),
    "vecm": lambda: cmar.VECM(X, (1, 1), 2, "restricted-trend", breaks="1982Q3").fit(),
    "plain vecm": lambda: cmar.VECM(X, rank=2, order=2).fit(),
    "no relations at all": lambda: cmar.VECM(X, rank=0).fit(),
    "odd units": lambda: cmar.CMAR(
        (X.values + 1e6) * np.outer([1e12, 1], [1, 1e-6, 1]), (1, 2)
    ).fit(),
}


@pytest.mark.parametrize("name", FITS)
def test_a_loaded_fit_behaves_exactly_as_before(name, path):
    res = FITS[name]()
    exog = {"exog": np.ones((5, 2))} if name == "terms" else {}
    for again in (round_trip(res, path), pickle.loads(pickle.dumps(res))):
        assert type(again) is type(res) and repr(again) == repr(res)
        assert again.data.equals(res.data) and again.resid.equals(res.resid)
        assert list(again.coefficients) == list(res.coefficients)
        assert (
            again.forecast(5, **exog, bootstrap=3)
            .to_frame()
            .equals(res.forecast(5, **exog, bootstrap=3).to_frame())
        )
    first = path.read_bytes()
    cmar.load(path).save(path)
    assert path.read_bytes() == first


@pytest.mark.parametrize("name", ["restricted", "projected"])
def test_a_loaded_fit_tests_exactly_as_before(name, path):
    res = FITS[name]()
    ours, theirs = (
        fit.test(tau=["consumption"], bootstrap=19, rng=0) for fit in (res, round_trip(res, path))
    )
    assert (ours.statistic, ours.df) == (theirs.statistic, theirs.df)
    assert np.array_equal(ours.bootstrap_statistics, theirs.bootstrap_statistics)


def test_tests_and_forecasts_pickle(res):
    for result in (res.test(gamma=[1, -1]), res.test_exclusion(), res.forecast(3)):
        assert repr(pickle.loads(pickle.dumps(result))) == repr(result)


def dated(freq, **options):
    return pd.date_range("2020-03-02", periods=60, freq=freq, **options)


INDEXES = {
    "positions": pd.RangeIndex(60),
    "stepped": pd.RangeIndex(1900, 2200, 5, name=("a", 1)),
    "int32": pd.Index(np.arange(1950, 2010, dtype="int32"), name=0),
    "nullable": pd.Index(range(60), dtype="Int64"),
    "floats": pd.Index(2000 + np.arange(60) / 12),
    "text": pd.Index([f"wave {k}" for k in range(60)], name="Größe"),
    "tuples": pd.Index([(k // 4, f"Q{k % 4}") for k in range(60)], tupleize_cols=False),
    "categories": pd.CategoricalIndex([f"w{k}" for k in range(60)], ordered=True),
    "intervals": pd.interval_range(0, 60),
    "fiscal quarters": pd.period_range("1890Q1", periods=60, freq="Q-MAR"),
    "years": pd.period_range("1500", periods=60, freq="Y"),
    "two months": pd.period_range("2000-01", periods=60, freq="2M"),
    "weeks": pd.period_range("2000-01-03", periods=60, freq="W-WED"),
    "month ends": dated(pd.offsets.MonthEnd(), unit="s"),
    "no frequency": pd.DatetimeIndex(dated("MS"), freq=None),
    "business days": dated("B", tz="America/New_York", name="day"),
    "holidays": dated(pd.offsets.CDay(weekmask="Sun Mon Tue Wed Thu", holidays=["2020-05-26"])),
    "business hours": dated(pd.offsets.BusinessHour(start="08:30", end="12:30")),
    "offset": dated(pd.DateOffset(months=5), tz=dt.timezone(dt.timedelta(hours=5.5))),
    "summer time": pd.date_range("2020-10-24", periods=60, freq="h", tz="Europe/Rome"),
    "utc": dated("D", tz="UTC"),
    "durations": pd.timedelta_range(0, periods=60, freq="15min"),
}


@pytest.mark.parametrize("name", INDEXES)
def test_every_index_comes_back(name, path):
    index = INDEXES[name]
    res = cmar.CMAR(cmar.MatrixSeries(X, index=index), (0, 0)).fit()
    again = round_trip(res, path)
    pd.testing.assert_index_equal(again.data.index, res.data.index, exact=True)
    assert getattr(again.data.index, "freq", None) == getattr(res.data.index, "freq", None)
    pd.testing.assert_index_equal(again.forecast(9).mean.index, res.forecast(9).mean.index)


@pytest.mark.parametrize(
    "labels",
    [
        ["<b>R&D_1%", "$x$\n", "東京"],
        [1, "2", 3.5],
        [0.1, 1e300, np.inf],
        [True, 10**30, ("a", 1)],
        [dt.date(2020, 1, 1), Decimal("1.10"), dt.time(9)],
        pd.period_range("2000", periods=3, freq="Y"),
        pd.date_range("2000", periods=3, tz="Asia/Tokyo"),
        pd.to_timedelta([30, 90, 360], unit="D"),
        pd.interval_range(0, 3),
    ],
    ids=range(9),
)
def test_every_label_comes_back(labels, path):
    res = cmar.CMAR(cmar.MatrixSeries(X, columns=labels), (0, 0)).fit()
    columns = round_trip(res, path).data.columns
    pd.testing.assert_index_equal(columns, res.data.columns, exact=True)
    assert list(map(type, columns)) == list(map(type, res.data.columns))


def test_a_label_of_an_unknown_type_is_refused(path):
    res = cmar.CMAR(cmar.MatrixSeries(X, rows=[Path("a"), Path("b")]), (0, 0)).fit()
    with pytest.raises(ValueError, match="cannot be saved: the label .* use text or numbers"):
        res.save(path)
    assert not list(path.parent.iterdir())


def test_version_1_of_a_cmar_fit_still_opens():
    res = cmar.load(FIXTURES / "simulated-cmar-v1.cmar")
    forecast = res.forecast(4, {"strike": [0, 0, 0, 1]}, covariance="model", bootstrap=0)
    assert (res.ranks, res.order, res.seasons, res.df_model) == ((1, 2), 2, 4, 57)
    assert res.deterministic == "restricted-constant" and str(forecast.mean.index[-1]) == "1990Q4"
    assert res.llf == pytest.approx(-399.38621511, abs=1e-7)
    assert res.gamma["relation 1"].tolist() == pytest.approx([1, -1])
    assert res.theta.loc["North"].tolist() == pytest.approx([-1.32077611, -0.99905472], abs=1e-7)
    assert forecast.mean.values[-1, 0] == pytest.approx(
        [-9.70911292, -10.77127017, -9.84306934], abs=1e-7
    )
    assert forecast.se.values[-1, 0] == pytest.approx(
        [1.50570714, 1.44954416, 1.71163794], abs=1e-7
    )
    assert res.standard_errors(kind="model").phi.loc["South"].isna().all()


def test_version_1_of_a_mecm_fit_still_opens():
    res = cmar.load(FIXTURES / "simulated-mecm-v1.cmar")
    mean = res.forecast(3).mean
    assert isinstance(res, cmar.MECMResults) and list(res.data.columns) == [0.5, 1.5, 2.5]
    assert res.llf == pytest.approx(-461.72582574, abs=1e-7)
    assert mean.values[-1, 0] == pytest.approx([-9.57993004, -7.33283003, -9.2692803], abs=1e-7)
    assert mean.index[-1] == pd.Timestamp("2021-03-31", tz="Europe/Rome")


@pytest.mark.parametrize(
    "name, llf, counts, restrictions, ahead",
    [
        ("scaled", -442.66861894, (102, 64), [], [0.3129398, -0.204411, -0.6776547]),
        (
            "vecm",
            -478.06297044,
            (107, 68),
            ["gamma", "theta_each"],
            [1.4356978, 1.9363305, 1.2145483],
        ),
        ("plain-vecm", -503.36406683, (87, 68), ["alpha"], [0.2236883, 1.2659253, -0.2414443]),
    ],
)
def test_version_2_still_opens(name, llf, counts, restrictions, ahead):
    res = cmar.load(FIXTURES / f"simulated-{name}-v2.cmar")
    exog = {"oil": 0, "tax": 1} if name == "scaled" else None
    assert res.llf == pytest.approx(llf, abs=1e-7) and (res.df_model, res.nobs) == counts
    assert list(res.restrictions) == restrictions
    assert res.forecast(3, exog).mean.values[-1, 0] == pytest.approx(ahead, abs=1e-6)


@pytest.mark.parametrize(
    "name, side, llf, counts, last",
    [
        ("cmar", "columns", -512.12055616, (33, 68), [-10.0202732, -10.28694115, -6.7905415]),
        ("mecm", "rows", -565.46384671, (32, 72), [-10.52914398, -10.09989684, -6.44419173]),
    ],
)
def test_version_3_still_opens(name, side, llf, counts, last):
    res = cmar.load(FIXTURES / f"simulated-{name}-v3.cmar")
    assert res.llf == pytest.approx(llf, abs=1e-7) and (res.df_model, res.nobs) == counts
    assert res.pool_lags == side and res.skipped[0] == pd.Timestamp("2021-03-02 09:00")
    assert res.fittedvalues.values[-1, 0] == pytest.approx(last, abs=1e-6)


def test_a_fit_is_written_in_the_newest_version(path):
    cmar.load(FIXTURES / "simulated-cmar-v1.cmar").save(path)
    with zipfile.ZipFile(path) as archive:
        assert json.loads(archive.read("fit.json"))["version"] == storage.VERSION


def test_the_other_peaks_come_back(path):
    x = cmar.datasets.load("pwt").sel(["consumption", "output"], ["Belgium", "Germany", "Austria"])
    res = cmar.CMAR(x, (1, 1)).fit()
    assert len(res.peaks) > 1
    assert list(map(repr, round_trip(res, path).peaks)) == list(map(repr, res.peaks))


def edited(path, about=None, **members):
    """A copy of the version 1 fixture with other entries in fit.json, or other arrays."""
    with zipfile.ZipFile(FIXTURES / "simulated-cmar-v1.cmar") as old:
        content = {name: old.read(name) for name in old.namelist()}
    content["fit.json"] = json.dumps(json.loads(content["fit.json"]) | (about or {}))
    for name, change in members.items():
        array = np.load(io.BytesIO(content.pop(f"{name}.npy")))
        if change is not None:
            np.save(file := io.BytesIO(), change(array))
            content[f"{name}.npy"] = file.getvalue()
    with zipfile.ZipFile(path, "w") as new:
        for name, member in content.items():
            new.writestr(name, member)
    return path


@pytest.mark.parametrize(
    "about, members, message",
    [
        ({"version": 4, "rows": None}, {}, "version 4 .* newer .* Upgrade"),
        ({"pool_lags": "rows"}, {}, "its lags are not pooled over rows"),
        ({"version": "1"}, {}, "its version must be"),
        ({"format": "other"}, {}, "not a saved cmar fit"),
        ({"model": "VAR"}, {}, "its model must be"),
        ({"model": "MECM"}, {}, "inconsistent"),
        ({"order": 3}, {}, "short_run_row.npy has shape"),
        ({"seasons": 5000}, {}, "too few"),
        ({"ranks": [1, 1]}, {}, "phi.npy has shape"),
        ({"rows": ["a", "a"]}, {}, "duplicate"),
        ({"rows": ["a", {"type": "function"}]}, {}, "not a type of label"),
        ({"dates": {"type": "range"}}, {}, "'start' is missing"),
        ({"dates": dict(name=None, type="range", start=0, step=1, count=10**15)}, {}, "shape"),
        ({"normalized_on": {"rows": [1], "columns": [1, 2]}}, {}, "not normalised"),
        ({"log_likelihood": 0}, {}, "log-likelihood"),
        ({"log_likelihood": float("nan")}, {}, "log-likelihood"),
        ({"deterministic": "none"}, {}, "coefficients.npy has shape"),
        ({}, {"tau": None}, "tau.npy is missing"),
        ({}, {"tau": lambda a: a.astype(object)}, "holds object"),
        ({}, {"tau": lambda a: a * np.nan}, "missing or infinite"),
        ({}, {"data": lambda a: a[::-1]}, "log-likelihood"),
        ({}, {"sigma_row": lambda a: -a}, "positive definite"),
        ({}, {"coefficients": lambda a: a + 1}, "its coefficients"),
        ({}, {"phi_span": lambda a: a[::-1]}, "break the restriction phi_span"),
    ],
)
def test_an_unsound_file_is_refused(about, members, message, path):
    with pytest.raises(ValueError, match=message) as caught:
        cmar.load(edited(path, about, **members))
    assert str(path) in str(caught.value)


def test_unknown_entries_are_passed_over(path):
    assert cmar.load(edited(path, {"comment": "from a later release"})).ranks == (1, 2)


def test_an_oversized_file_is_refused(path, monkeypatch):
    monkeypatch.setattr(storage, "MAX_BYTES", 1000)
    with pytest.raises(ValueError, match="too large"):
        cmar.load(edited(path))


def test_damage_never_gives_another_fit(res, path):
    res.save(path)
    whole, rng = path.read_bytes(), np.random.default_rng(0)
    for k in rng.integers(len(whole), size=100):
        path.write_bytes(whole[:k])
        with pytest.raises(ValueError, match="truncated|not a saved"):
            cmar.load(path)
        path.write_bytes(whole[:k] + bytes([whole[k] ^ 1 << k % 8]) + whole[k + 1 :])
        try:
            again = cmar.load(path)
        except ValueError:
            continue
        assert again.resid.equals(res.resid) and again.llf == res.llf  # a byte that zip ignores


def test_other_files_are_named_as_such(res, path):
    np.savez(arrays := io.BytesIO(), tau=np.ones(2))
    for content in (b"", b"date,value\n", pickle.dumps(res), arrays.getvalue()):
        path.write_bytes(content)
        with pytest.raises(ValueError, match="not a saved cmar fit"):
            cmar.load(path)
    with pytest.raises(ValueError, match="is a folder"):
        cmar.load(path.parent)
    with pytest.raises(FileNotFoundError, match="no file"):
        cmar.load(path.with_name("absent"))


def test_a_full_disk_keeps_the_old_file(res, path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path.write_bytes(old := (FIXTURES / "simulated-cmar-v1.cmar").read_bytes())
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space.*fit.cmar"):
        res.save(path)
    assert path.read_bytes() == old and list(path.parent.iterdir()) == [path]


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and links")
def test_permissions_and_links_are_as_for_any_file(res, path):
    (plain := path.with_name("plain")).touch()
    res.save(path)
    assert path.stat().st_mode == plain.stat().st_mode
    plain.chmod(0o640)
    (link := path.with_name("link")).symlink_to(plain)
    res.save(link)
    assert link.is_symlink() and stat.S_IMODE(plain.stat().st_mode) == 0o640
    assert plain.read_bytes() == path.read_bytes()
