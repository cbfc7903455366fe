"""`analyze` on awkward data, awkward labels and bad options."""

import base64
import os
import pickle
import re
import warnings
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import cmar
from cmar._fit import problem
from cmar._report import findings
from cmar._selection import order

pytestmark = pytest.mark.usefixtures("few_draws")

X = cmar.datasets.load("example")[:80]
GIVEN = {"order": 1, "ranks": (1, 2), "bootstrap": 0}
NOISE = np.random.default_rng(0).normal(size=(80, 2, 2))


def shown(report):
    """The text of the report with its lines joined, once every rendering has worked."""
    text = report.to_text()
    assert max(map(len, text.splitlines())) <= 80 and not re.search(r"\bnan\b", text)
    assert report.to_html(figures=False) and report.to_latex() and report.summary().tables
    assert_the_claims_match_their_sections(report)
    return " ".join(text.split())


def figures(text):
    return set(re.findall(r"p [=<] [\d.]*\d|\d[\d,.Q-]*\d|\d", text.replace("I(2)", "")))


def assert_the_claims_match_their_sections(report):
    """Each figure in a claim stands in the opening sentences of the section that it cites."""
    readings = report.readings
    for claim in report.findings.to_frame().query("kind != 'next'").itertuples():
        if claim.topic == "untested" and claim.section not in readings:
            continue
        assert figures(claim.text) <= figures(readings[claim.section]), claim
    for name, reading in readings.items():
        assert reading.startswith("Left out") == (name in report.omitted)
    if report.preferred.ranks is None and report.fit.ranks:
        assert report.preferred.rank == report.johansen.rank


@pytest.mark.parametrize(
    "x, ranks, phrase",
    [(NOISE.cumsum(axis=0), (0, 0), "no long-run relation"), (NOISE, (2, 2), "as stationary")],
)
def test_the_extreme_ranks_are_found_and_explained(x, ranks, phrase):
    report = cmar.analyze(x, order=1, bootstrap=39)
    assert report.ranks == ranks and phrase in shown(report)
    assert list(report.omitted) == ["tests"] and report.weak_exogeneity is None
    assert report.omitted["tests"] in shown(report)


def test_one_column_is_a_vecm():
    report = cmar.analyze(X.to_frame().xs("North", axis=1, level="column"), max_order=2)
    assert (
        report.structure is None
        and report.ranks == (1, 0)
        and "the usual VECM" in shown(report)
        and not report.omitted
    )


def test_more_series_than_dates():
    x = cmar.Process.random((4, 4), (1, 1), rng=0).simulate(15, rng=0)
    report = cmar.analyze(x, ranks=(1, 0), steps=0)
    assert report.johansen is None and "Too few dates" in report.readings["johansen"]
    assert "the sample is short" in shown(report) and "15 dates are few" in report.readings["order"]
    assert report.forecast is None and "forecast" in report.omitted


def test_given_options_are_used():
    exog = pd.Series(NOISE[:, 0, 0], X.index, name="oil")
    terms = {"order": 2, "deterministic": "restricted-trend", "seasons": 4, "exog": exog}
    report = cmar.analyze(X, ranks=(1, 1), bootstrap=0, **terms)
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
    assert order.per_year(index) == per_year


def test_warnings_are_kept_and_not_raised():
    x = 1.1 ** np.arange(80)[:, None] + NOISE[:, 0].cumsum(axis=0)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        report = cmar.analyze(x, order=1, ranks=(2, 0), steps=10_000)
    (message,) = (text for text in report.warnings if text.startswith("The estimate is explosive"))
    assert message in shown(report) and "is explosive" in report.to_html(figures=False)
    assert "is explosive" in report.to_latex() and "overflow" in report.omitted["forecast"]


def test_a_warning_names_its_step():
    report = cmar.analyze(X, order=1, ranks=(0, 0), breaks=["1985Q1"], bootstrap=0)
    assert any(text.startswith("Johansen's test: The tables") for text in report.warnings)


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
    assert cmar.analyze(X, max_order=2, bootstrap=0).johansen is not None and len(checked) == 1


@pytest.mark.parametrize(
    "name, headline, named",
    [("vector_rank_2_no_matrix_structure", "vector", "Johansen"), ("i2_series", "I(2)", "I(2)")],
)
def test_the_headline_does_not_contradict_the_sections(name, headline, named, monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[1] / "inputs")
    report = cmar.analyze(cmar.read(f"{name}.csv"), order=2, steps=0, bootstrap=19)
    assert report.findings.headline == headline and named in report.findings.text
    assert "trend of its own" not in shown(report) and f"the file {name}.csv" in shown(report)


def test_a_true_mecm_is_found_although_bic_prefers_one_with_a_side_of_full_rank():
    truth = cmar.theory.MECMProcess.random((2, 3), (1, 1), rng=0)
    samples = (truth.simulate(200, rng=seed) for seed in range(100))
    x = next(x for x in samples if cmar.select_ranks(x, 1, model="MECM", bootstrap=0).ranks[0] == 2)
    preferred = cmar.analyze(x, order=1, steps=0).preferred
    assert (preferred.model, preferred.ranks) == ("MECM", (1, 1))


def test_no_return_to_the_mean_is_promised_by_an_explosive_fit():
    x = cmar.datasets.load("pwt").sel(columns=["Australia", "Austria", "Belgium", "Canada"])
    report = cmar.analyze(x, order=1, ranks=(2, 3), deterministic="none", steps=0, bootstrap=0)
    assert not report.fit.process.is_stable() and "explosive" in report.findings.doubts
    assert "returns to" not in shown(report)


def test_a_bootstrap_reaches_the_tests_and_lifts_the_doubt():
    x = X.sel(columns=["North", "South"])[:60]
    plain, drawn = (cmar.analyze(x, order=1, ranks=(1, 1), steps=0, bootstrap=b) for b in (0, 19))
    assert "textbook" in plain.findings.doubts and not plain.findings.confident
    assert "textbook" not in shown(drawn).partition("1. Data")[0] and drawn.structure.draws == 19
    assert "chi2_pvalue" in drawn.weak_exogeneity and "19 bootstrap" in drawn.readings["method"]


def test_a_claim_that_its_section_does_not_show_is_caught(monkeypatch):
    report = cmar.analyze(X, order=1, ranks=(0, 0), steps=0, bootstrap=0)
    monkeypatch.setattr(findings, "p_text", lambda pvalue: "p = 0.77")
    with pytest.raises(AssertionError, match="0.77"):
        assert_the_claims_match_their_sections(report)


def test_everything_comes_from_the_preferred_model():
    shocks = np.random.default_rng(0).standard_normal((300, 2, 3)) * [[4, 1, 1], [1, 1, 1]]
    x = cmar.datasets.example_process().simulate(200, shocks=shocks)
    report = cmar.analyze(x, **GIVEN, steps=2)
    best = report.preferred
    assert best.covariance != "separable" and report.fit.covariance == "separable"
    assert np.allclose(report.forecast.mean, best.forecast(2).mean)
    assert np.allclose(report.half_lives, best.half_lives(bootstrap=0))
    assert np.allclose(report.exclusion["statistic"], best.test_exclusion(bootstrap=0)["statistic"])
    assert f"{best.llf:.3f}" in shown(report) and f"{report.fit.llf:.3f}" not in shown(report)


def test_in_a_wide_panel_a_column_with_its_own_slope_is_found():
    process = cmar.Process([[-0.5], [0]], [[1], [-1]], np.empty((12, 0)), np.empty((12, 0)))
    x, options = process.simulate(80, rng=0), {"order": 1, "ranks": (1, 0), "steps": 0}
    x[:, 0, :3] *= 2
    report = cmar.analyze(x, **options, bootstrap=19)
    assert report.findings.headline == "vector" and report.preferred.model == "C-MAR"
    assert "Each column's own relations" in shown(report)


def test_a_wide_panel_is_never_given_a_vecm_nor_criteria_that_were_not_searched():
    x = cmar.Process.random((4, 9), (1, 0), rng=0).simulate(80, rng=0)
    report = cmar.analyze(x, order=1, steps=0, bootstrap=19)
    assert report.preferred.model == "C-MAR" and report.johansen is None
    assert "AIC" not in report.readings["ranks"] and "do not quote" not in shown(report)


@pytest.mark.parametrize(
    "options",
    [
        {"model": "MECM", "ranks": (1, 1)},
        {"model": "VECM", "ranks": (1, 1), "missing": "skip"},
        {"model": "VECM", "rank": 3, "breaks": ["1985Q1"]},
        {"covariance": "scaled", "ranks": (1, 2), "impulses": ["1980Q1"], "missing": "skip"},
        {"ranks": (1, 1), "restricted_exog": {"z": NOISE[:, 0, 0].cumsum()}},
    ],
)
def test_every_model_and_term_makes_a_report(options):
    values = X.values.copy()
    values[30, 0, 0] = np.nan if "missing" in options else values[30, 0, 0]
    x = cmar.MatrixSeries(values, X.rows, X.columns, X.index, missing="keep")
    report = cmar.analyze(x, order=1, steps=2, bootstrap=0, **options)
    assert report.fit.model == options.get("model", "C-MAR") and shown(report)
    assert report.fit.nobs == 79 - 2 * ("missing" in options)
    assert set(report.omitted) <= {"forecast"}
    assert ("restricted_exog=..." in shown(report)) == ("restricted_exog" in options)
    assert "<img" in report.to_html()


def test_on_a_wide_panel_the_tables_show_what_the_text_names():
    x = cmar.Process.random((2, 20), (1, 0), rng=0).simulate(60, rng=0)
    x[:, :, 19] = NOISE[:60, 0]
    report = cmar.analyze(x, order=1, ranks=(0, 0), steps=1)
    assert "row1 in col20" in report.readings["unit_roots"]
    table = report.summary().tables[0]
    assert len(table) < 40 and ("row1", "col20") in table.index
    assert "The whole table: 40 lines" in report.to_html(figures=False)


def test_a_report_leaves_a_kernels_plots_on_and_a_plot_draws_once():
    manager = pytest.importorskip("jupyter_client.manager")
    cells = [
        "import cmar; x = cmar.datasets.load('example')[:40].sel(columns='North')",
        "report = cmar.analyze(x, order=1, ranks=(1, 0), progress=False); report",
        "report.fit.forecast(10).plot();",
        "report.fit.forecast(10).plot()",
        "report.fit.test(gamma=[1, -1]).plot()",
    ]
    environment = {k: v for k, v in os.environ.items() if k != "MPLBACKEND"}
    kernel, client = manager.start_new_kernel(env=environment, cwd=Path(cmar.__file__).parents[1])
    pictures = []
    try:
        for cell in cells:
            seen = []
            reply = client.execute_interactive(cell, timeout=120, output_hook=seen.append)
            assert reply["content"]["status"] == "ok", reply["content"]
            pictures.append(sum("image/png" in k["content"].get("data", {}) for k in seen))
    finally:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)
    assert pictures == [0, 0, 1, 1, 1]
