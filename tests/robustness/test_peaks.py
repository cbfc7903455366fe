"""The search reaches the highest peak where one start does not, and says what else it found."""

import warnings

import numpy as np
import pytest

import cmar
from cmar._replication.experiments import random_draws

PWT = cmar.datasets.load("pwt")
FOUR = PWT.sel(columns=["Australia", "Denmark", "Germany", "New Zealand"])
SIX = PWT.sel(
    ["consumption", "output"],
    ["Belgium", "Denmark", "Germany", "Iceland", "Luxembourg", "United Kingdom"],
)
pytestmark = [
    pytest.mark.filterwarnings("ignore::cmar.ExplosiveWarning"),
    pytest.mark.usefixtures("few_draws"),
]


def test_a_selection_and_a_direct_fit_agree():
    chosen = cmar.select_ranks(FOUR, 1, "restricted-trend", bootstrap=0)
    direct = cmar.CMAR(FOUR, chosen.ranks, 1, "restricted-trend").fit()
    assert round(direct.llf, 2) == round(chosen.fit().llf, 2) == 1779.66
    assert len(chosen.fit().peaks) == len(direct.peaks) > 1


@pytest.mark.parametrize("model", [cmar.CMAR, cmar.MECM])
def test_neither_the_sides_nor_the_order_of_the_labels_matter(model):
    fit = model(SIX, (1, 2), 2).fit()
    assert np.isclose(model(SIX.transpose(), (2, 1), 2).fit().llf, fit.llf, rtol=1e-8)
    assert np.isclose(model(SIX.values[:, ::-1, ::-1], (1, 2), 2).fit().llf, fit.llf, rtol=1e-8)
    assert fit.llf - 1e-6 < model(SIX, (1, 2), 2).fit(starts=50, rng=1).llf < fit.llf + 0.05


def test_a_restricted_fit_does_not_depend_on_the_side():
    x = PWT.sel(["consumption", "output"], ["Iceland", "United States", "Japan"])
    one, other = (
        cmar.CMAR(y, ranks, 1, "restricted-constant").fit().test_exclusion(bootstrap=0)
        for y, ranks in [(x, (1, 2)), (x.transpose(), (2, 1))]
    )
    assert round(one.loc["United States", "statistic"], 2) == 3.84
    assert np.allclose(one["statistic"], other.loc[one.index, "statistic"], atol=1e-4)


def test_each_peak_is_a_fit_and_a_maximum(tmp_path):
    model = cmar.CMAR(SIX, (1, 2), 2)
    res = model.fit()
    top, second = res.peaks[:2]
    assert top.llf == res.llf and np.all(np.diff([peak.llf for peak in res.peaks]) < -0.01)
    assert np.isclose(model.fit(start=second.process).llf, second.llf, rtol=1e-8)
    assert second.forecast(2).mean.shape == (2, 2, 6) and second.peaks[0].llf == res.llf
    assert "another peak only 1.85" in str(res) and "local maximum, 1.85" in str(second)
    assert "peak" not in str(cmar.CMAR(cmar.datasets.load("example"), (1, 2)).fit())
    res.save(tmp_path / "fit.npz")
    assert [p.llf for p in cmar.load(tmp_path / "fit.npz").peaks] == [p.llf for p in res.peaks]


def test_the_search_is_repeatable():
    model = cmar.CMAR(SIX, (1, 2), 2)
    assert model.fit().gamma.equals(model.fit().gamma)
    assert model.fit(starts=6, rng=3).theta.equals(model.fit(starts=6, rng=3).theta)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"starts": -1}, "starts .* must be a whole number"),
        ({"starts": True}, "starts .* must be a whole number"),
        ({"starts": 5, "method": "projected"}, "starts belongs to method='ml'"),
        ({"rng": "seed"}, "rng must be"),
        ({"progress": 1.5}, "progress must be"),
    ],
)
def test_bad_options_of_the_search_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        cmar.CMAR(SIX, (1, 2)).fit(**options)


def test_an_ordinary_projected_fit_does_not_warn():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert cmar.CMAR(cmar.datasets.load("example"), (1, 2)).fit("projected").converged


@pytest.mark.parametrize(
    ("call", "title"),
    [
        (lambda x, **k: cmar.CMAR(x, (1, 2)).fit(**k), "Fitting"),
        (lambda x, **k: cmar.select_order(x, 2, **k), "Choosing the order: 4 orders"),
        (cmar.select_ranks, "Choosing ranks"),
    ],
)
def test_a_long_call_shows_a_bar_unless_told_not_to(call, title, capsys, monkeypatch):
    x = cmar.datasets.load("example")
    call(x)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr("cmar._util.parallel.PATIENCE", 0.0)
    call(x)
    assert capsys.readouterr().err == ""  # a log file gets no bar
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    call(x)
    assert title in capsys.readouterr().err
    call(x, progress=False)
    assert capsys.readouterr().err == ""


def test_two_runs_that_tie_do_not_abandon_each_other():
    p = cmar.datasets.example_process()
    slow = cmar.Process(0.1 * p.tau, p.gamma, p.phi, p.theta, (), p.sigma_row, p.sigma_col)
    x = slow.simulate(1500, rng=0, draws=12)[7]
    nudges = 1 + 1e-15 * np.random.default_rng(0).standard_normal((20, *x.shape))
    heights = [cmar.CMAR(x * nudge, (2, 3), 1, "none").fit().llf for nudge in nudges]
    assert np.ptp(heights) < 1e-6


@pytest.mark.filterwarnings("ignore::cmar.CmarWarning")
def test_a_start_that_breaks_down_does_not_take_the_abandoned_ones_with_it():
    """At ranks (1, 1), the run from the neighbouring pair leads, and then turns singular."""
    rng = np.random.default_rng(np.random.SeedSequence(0, spawn_key=(311,)))
    _, (x,) = random_draws([rng], (6, 5), (2, 2), 1000)
    assert cmar.select_ranks(x, 1, "none", bootstrap=0).ranks == (2, 2)
