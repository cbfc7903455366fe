"""`analyze` on awkward data, awkward labels and bad options."""

import base64
import pickle
import re
import warnings
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import cmar
from cmar._fit import problem
from cmar._report import workflow as module

X = cmar.datasets.load("example")[:80]
GIVEN = {"order": 1, "ranks": (1, 2)}
NOISE = np.random.default_rng(0).normal(size=(80, 2, 2))


def shown(report):
    """The text of the report with its lines joined, once every rendering has worked."""
    text = report.to_text()
    assert max(map(len, text.splitlines())) <= 80 and not re.search(r"\bnan\b", text)
    assert report.to_html(figures=False) and report.to_latex() and report.summary().tables
    return " ".join(text.split())


@pytest.mark.parametrize(
    "x, ranks, phrase",
    [(NOISE.cumsum(axis=0), (0, 0), "no long-run relation"), (NOISE, (2, 2), "as stationary")],
)
def test_the_extreme_ranks_are_found_and_explained(x, ranks, phrase):
    report = cmar.analyze(x, order=1)
    assert report.ranks == ranks and phrase in shown(report)
    assert list(report.omitted) == ["tests"] and report.weak_exogeneity is None
    assert report.omitted["tests"] in shown(report)


def test_one_column_is_a_vecm():
    report = cmar.analyze(X.to_frame().xs("North", axis=1, level="column"), max_order=2)
    assert report.ranks == (1, 0) and "the usual VECM" in shown(report) and not report.omitted


def test_more_series_than_dates():
    x = cmar.Process.random((4, 4), (1, 1), rng=0).simulate(15, rng=0)
    report = cmar.analyze(x, ranks=(1, 0), steps=0)
    assert report.johansen is None and "Too few dates" in report.readings["johansen"]
    assert "the sample is short" in shown(report) and "15 dates are few" in report.readings["order"]
    assert report.forecast is None and "forecast" in report.omitted


def test_given_options_are_used():
    exog = pd.Series(NOISE[:, 0, 0], X.index, name="oil")
    terms = {"order": 2, "deterministic": "restricted-trend", "seasons": 4, "exog": exog}
    report = cmar.analyze(X, ranks=(1, 1), **terms)
    assert report.fit.llf == pytest.approx(cmar.CMAR(X, (1, 1), **terms).fit().llf)
    assert report.order_selection is None and report.rank_selection is None
    assert "future values of exog" in shown(report)


@pytest.mark.parametrize(
    "index, per_year",
    [
        (pd.Index(range(1950, 2000)), 1),
        (pd.period_range("1950", periods=9, freq="Y"), 1),
        (pd.Index(1990 + np.arange(20) / 4), 4),
        (pd.date_range("2000", periods=9, freq="MS", tz="Asia/Tokyo"), 12),
        (pd.bdate_range("2000", periods=50), None),
        (pd.RangeIndex(50), None),
        (pd.Index(list("abc")), None),
    ],
)
def test_the_frequency_is_recognised(index, per_year):
    assert module._per_year(index) == per_year


def test_warnings_are_kept_and_not_raised():
    x = 1.1 ** np.arange(80)[:, None] + NOISE[:, 0].cumsum(axis=0)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        report = cmar.analyze(x, order=1, ranks=(2, 0), steps=10_000)
    (message,) = (text for text in report.warnings if text.startswith("The estimate is explosive"))
    assert message in shown(report) and "is explosive" in report.to_html(figures=False)
    assert "is explosive" in report.to_latex() and "overflow" in report.omitted["forecast"]


def test_a_warning_names_its_step():
    report = cmar.analyze(X[:20], order=1, ranks=(0, 0))
    assert any(text.startswith("Johansen's test: The sample") for text in report.warnings)


@pytest.mark.parametrize(
    "options, message",
    [
        ({"order": 0}, "order"),
        ({"ranks": (3, 1)}, "row rank"),
        ({"ranks": 1}, "pair"),
        ({"steps": -1}, "steps"),
        ({"max_order": 60}, "Too few dates"),
        ({"order": 1, "max_order": 2}, "not both"),
        ({"deterministic": "c"}, "deterministic"),
    ],
)
def test_bad_options_are_errors(options, message):
    with pytest.raises(ValueError, match=message):
        cmar.analyze(X, **options)


class Page(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.tags, self.addresses, self.text = set(), [], ""
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_labels_stay_text_in_a_page_that_needs_nothing(tmp_path):
    rows, columns = ["<b>R&D_1%", "$x$"], ["</svg><script>", r"\emph{a}^~#", "東京"]
    report = cmar.analyze(cmar.MatrixSeries(X, rows, columns), **GIVEN, steps=3)
    report.save_html(tmp_path / "page.html")
    markup = (tmp_path / "page.html").read_text("utf-8")
    page = Page(markup)
    assert not page.tags & {"b", "script", "link"} and "$x$" not in markup
    assert all(address.startswith(("#", "data:")) for address in page.addresses)
    assert all(label in page.text for label in rows + columns)
    images = [base64.b64decode(k.split(",")[1]) for k in page.addresses if k.startswith("data:")]
    assert len(images) == 4
    for image in images:
        assert set(rows + columns) <= set(ElementTree.fromstring(image).itertext())
    latex = report.to_latex()
    assert r"R\&D\_1\%" in latex and r"\$x\$" in latex and r"\emph" not in latex
    assert not re.search(r"(?<!\\)[%#_^<>]", latex)
    again = pickle.loads(pickle.dumps(report))
    assert again.to_text() == report.to_text() and len(again.forecast.mean) == 3


def test_the_series_is_checked_once(monkeypatch):
    checked = []
    monkeypatch.setattr(problem, "_check_collinearity", checked.append)
    assert cmar.analyze(X, max_order=2).johansen is not None and len(checked) == 1
