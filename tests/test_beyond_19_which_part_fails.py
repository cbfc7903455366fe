"""Exported from nbs/beyond/19_which_part_fails.ipynb. Edit the notebook, not this file."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2

import cmar
from cmar._estimation.refit import refit_ratio
from cmar._estimation.resample import bootstrap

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
    narrow, wide = fits[0]._estimate, fits[1]._estimate
    draws = {
        scheme: bootstrap(
            narrow, lambda s: refit_ratio(narrow, wide, s), 39, 0, scheme, progress=False
        )
        for scheme in ("wild", "radial")
    }
    assert draws["wild"].min() > 10 * chi2.isf(0.05, 2)
    assert draws["radial"].max() < ratios[0] / 3
    pd.DataFrame(draws).agg(["min", "mean", "max"]).round(1)


def test_the_short_sample_is_called_weak_and_the_fuel_prices_are_not():
    pwt = cmar.datasets.load("pwt").sel(
        ["consumption", "output"], ["Belgium", "Germany", "Austria"]
    )
    short = cmar.CMAR(pwt, (1, 2)).fit().test_structure()
    assert short.table.loc["relations", "verdict"] == "accepted" and short.weak
    assert not fits[0].test_structure().weak
    print(short.advice)
