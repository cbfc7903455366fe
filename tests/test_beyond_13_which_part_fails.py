"""Exported from nbs/beyond/13_which_part_fails.ipynb. Edit the notebook, not this file."""

from functools import partial

import numpy as np
import pytest
from scipy.stats import chi2

import cmar
from cmar._estimation.refit import refit_ratio
from cmar._estimation.resample import Source, bootstrap

x = cmar.datasets.load("fuel").sel(
    ["regular", "diesel"], ["East Coast", "Midwest", "West Coast"], "1995", "2019"
)
fits = [cmar.CMAR(x, (1, 2), 2, covariance=k).fit() for k in ("separable", "scaled", "full")]
fits += [cmar.VECM(x, (1, 2), 2).fit(), cmar.VECM(x, rank=5, order=2).fit()]
ratios, dfs = 2 * np.diff([f.llf for f in fits]), np.diff([f.df_model for f in fits])


def test_the_four_lines_are_the_steps_between_five_fits():
    table = fits[0].test_structure(bootstrap=0).table
    assert np.allclose(table["statistic"], ratios) and list(table["df"]) == list(dfs)
    quick = fits[0].diagnostics(draws=0).table
    whole = quick.loc["matrix structure"]
    assert ratios.sum() == pytest.approx(whole["statistic"]) and dfs.sum() == whole["df"]
    assert whole["statistic"] > quick.loc["separability", "statistic"]


def test_the_wild_bootstrap_cannot_test_a_covariance():
    narrow, wide = fits[0]._estimate, fits[1]._estimate
    draws = bootstrap(Source(narrow), partial(refit_ratio, narrow, wide), 39, 0, progress=False)
    assert draws.min() > 10 * chi2.isf(0.05, 2)
    print(f"from {draws.min():.0f} to {draws.max():.0f}")


def test_the_short_sample_is_called_weak_and_the_fuel_prices_are_not():
    pwt = cmar.datasets.load("pwt").sel(
        ["consumption", "output"], ["Belgium", "Germany", "Austria"]
    )
    short = cmar.CMAR(pwt, (1, 2)).fit().test_structure(bootstrap=39, progress=False)
    line, slope = short.table.loc["relations"], -short.fits["ranks"].gamma
    assert line["verdict"] == "untested" and line["statistic"] < 1 and short.weak
    assert slope.abs().max().item() > 9 * slope.abs().min().item()
    assert not fits[0].test_structure(bootstrap=0).weak
    short.preferred.gamma.round(2)
