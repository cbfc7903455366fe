"""Exported from nbs/library/06_estimation/27_source.ipynb. Edit the notebook, not this file."""

from dataclasses import replace

import numpy as np

import cmar
from cmar._estimation.estimate import largest_root
from cmar._estimation.source import bootstrap_source, null_source


def test_the_source_ignores_units_and_normalisation():
    fuel = cmar.datasets.load("fuel").sel(
        ["regular", "diesel"], end="1998"
    )  # short: it needs a ridge
    res = cmar.CMAR(fuel, (1, 4), order=4).fit()
    source = bootstrap_source(res._estimate)
    assert source.process.model == "VECM" and largest_root(source.process) < 1 + 1e-6
    assert np.abs(source.residuals).mean() > 0.3 * np.abs(res._estimate.residuals).mean()
    other = bootstrap_source(res.normalize("diesel", list(fuel.columns[-4:]))._estimate)
    assert np.allclose(other.residuals, source.residuals, atol=1e-8)
    units = np.array([[1.0], [1000.0]])
    scaled = replace(res._estimate, values=fuel.values / units)
    scaled = replace(scaled, process=res.process.rescaled(units[:, 0], np.ones(5)))
    assert np.allclose(bootstrap_source(scaled).residuals * units, source.residuals, atol=1e-8)


def test_the_source_of_a_test_has_the_vecms_relations():
    fuel = cmar.datasets.load("fuel").sel(
        ["regular", "diesel"], ["East Coast", "Midwest"], end="2019"
    )
    narrow, wide = (
        model(fuel, (1, 1), 2).fit().test(tau="diesel", bootstrap=0).restricted
        for model in (cmar.CMAR, cmar.VECM)
    )
    found = null_source(narrow._estimate).fit
    assert wide.llf - 0.02 < found.llf and not np.allclose(
        found.process.gamma, narrow.gamma, rtol=1e-3
    )


def test_a_false_relation_is_still_rejected():
    regions = ["East Coast", "Midwest", "West Coast"]
    fuel = cmar.datasets.load("fuel").sel(["regular", "diesel"], regions, start="1995", end="2019")
    assert cmar.CMAR(fuel, (1, 2), 2).fit().test(gamma=[1, -1.1], bootstrap=99).pvalue == 0.01
