"""Exported from nbs/beyond/19_which_part_fails.ipynb. Edit the notebook, not this file."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2

import cmar
from cmar._estimation.refit import refit_ratio
from cmar._estimation.resample import bootstrap
from cmar._inference.ladder import Line

x = cmar.datasets.load("fuel").sel(
    ["regular", "diesel"], ["East Coast", "Midwest", "West Coast"], "1995", "2019"
)
fits = [cmar.CMAR(x, (1, 2), 2, covariance=k).fit() for k in ("separable", "scaled", "full")]
fits += [cmar.VECM(x, (1, 2), 2).fit(), cmar.VECM(x, rank=5, order=2).fit()]
ratios, dfs = 2 * np.diff([f.llf for f in fits]), np.diff([f.df_model for f in fits])


def test_the_four_lines_are_the_steps_between_five_fits():
    found = fits[0].test_structure()
    assert np.allclose(found.table["statistic"], ratios) and list(found.table["df"]) == list(dfs)
    whole = fits[0].diagnostics(draws=0).table.loc["matrix structure"]
    assert ratios.sum() == pytest.approx(whole["statistic"]) and dfs.sum() == whole["df"]
    found


def test_the_wild_bootstrap_cannot_test_a_covariance():
    line = Line(fits[0]._estimate, fits[1]._estimate)
    ratio = partial(refit_ratio, line.narrow, line.wide)
    draws = {
        "wild": bootstrap(line.narrow, ratio, 39, 0, "wild", progress=False),
        "recoloured": line.draws(39, 0, progress=False),
    }
    assert (
        draws["wild"].min() > 10 * chi2.isf(0.05, 2) and draws["recoloured"].max() < ratios[0] / 2
    )
    pd.DataFrame(draws).agg(["min", "mean", "max"]).round(1)


def test_the_short_sample_is_called_weak_and_the_fuel_prices_are_not():
    pwt = cmar.datasets.load("pwt").sel(
        ["consumption", "output"], ["Belgium", "Germany", "Austria"]
    )
    short = cmar.CMAR(pwt, (1, 2)).fit().test_structure()
    assert short.table.loc["relations", "verdict"] == "accepted" and short.weak
    assert not fits[0].test_structure().weak
    print(short.advice)
