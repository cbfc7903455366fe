"""Exported from nbs/library/10_analysis/02_uncertainty.ipynb. Edit the notebook, not this file."""

import pytest

import cmar


def test_intervals_are_labelled_and_skip_fixed_entries():
    res = cmar.CMAR(cmar.datasets.load("example"), ranks=(1, 2)).fit()
    table = res.conf_int(0.1)
    line = table.loc["tau", "output", "relation 1"]
    assert line["estimate"] == res.tau.loc["output", "relation 1"]
    assert line["upper"] - line["estimate"] == pytest.approx(1.644854 * res.bse.tau.iloc[1, 0])
    assert table["fixed"].sum() == 1 + 4 and table["lower"].isna().equals(table["fixed"])
    with pytest.raises(ValueError, match="alpha must lie"):
        res.conf_int(95)
    with pytest.raises(ValueError, match="at least 19 draws"):
        res.conf_int(bootstrap=18)
