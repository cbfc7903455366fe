"""Exported from nbs/library/10_analysis/06_caveat.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest

import cmar
from cmar._analysis.caveat import separable_pvalue


def test_a_wide_panel_is_tested_on_its_scales():
    walks = np.random.default_rng(0).normal(size=(100, 40, 6, 8)).cumsum(axis=1)
    found = np.array([separable_pvalue(cmar.CMAR(x, (0, 0)).fit()._estimate) for x in walks])
    assert (found < 0.05).mean() < 0.05 + 3 * np.sqrt(0.05 * 0.95 / 100) and found.mean() < 0.6
    walks[0, :, 0, 0] *= 3
    assert separable_pvalue(cmar.CMAR(walks[0], (0, 0)).fit()._estimate) < 1e-3


def test_every_result_that_rests_on_the_covariance_says_so():
    x = cmar.datasets.load("example")
    louder = x.values + np.random.default_rng(0).normal(size=x.shape) * [[3, 0, 0], [0, 0, 0]]
    right, wrong = (cmar.CMAR(y, (1, 2)).fit() for y in (x, louder))
    for name in ("forecast", "irf", "fevd"):
        assert "separable" not in str(getattr(right, name)(2))
        result = getattr(wrong, name)(2)
        assert "reject the separable covariance" in " ".join(str(result).split())
        with pytest.warns(cmar.CmarWarning, match="covariance='full'") as caught:
            result.to_frame(), result.to_frame()
        assert len(caught) == 1
    assert "separable" not in str(wrong.irf(2, "unit"))
