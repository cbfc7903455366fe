"""Exported from nbs/library/14_report/03_workflow.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._report.workflow import analyze


def test_the_report_is_the_workflow():
    x = cmar.datasets.load("example")
    report = analyze(x)
    assert (report.order, report.ranks) == (1, (1, 2)) and not report.omitted
    res = cmar.CMAR(x, (1, 2)).fit()
    assert abs(report.fit.llf - res.llf) < 1e-6
    assert np.allclose(report.forecast.mean, res.forecast(8).mean, atol=1e-3)


def test_the_demo():
    panel = cmar.datasets.load("pwt").sel(
        ["consumption", "output"], ["Belgium", "Germany", "Austria"]
    )
    report = analyze(panel)
    assert (report.order, report.ranks) == (1, (1, 2))
    assert np.allclose(report.fit.theta.loc["Austria"], [-0.93, -1.00], atol=0.01)
    assert "Belgium - 0.93" in "".join(report.to_text().splitlines()[:20])
    print(report)
