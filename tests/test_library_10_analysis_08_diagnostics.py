"""Exported from nbs/library/10_analysis/08_diagnostics.ipynb. Edit the notebook, not this file."""

import cmar


def test_a_relation_too_many_is_doubtful():
    found = cmar.CMAR(cmar.datasets.load("example"), ranks=(1, 3)).fit().diagnostics(draws=0)
    assert "roots" in found.concerns and "column relation 3" in found.concerns
    assert found.table.loc["row relation 1", "verdict"] == "ok"
    worst = found.stationarity["pvalue"].groupby("relation").max()
    assert worst.equals(found.table.loc[worst.index, "pvalue"])
    assert "lower rank" in found.advice["column relation 3"]
    assert max(map(len, str(found).splitlines())) <= 80
