"""Exported from nbs/library/14_report/03_request.ipynb. Edit the notebook, not this file."""

import cmar


def test_the_code_reproduces_the_report():
    x = cmar.datasets.load("pwt").sel(["consumption", "output"], ["Belgium", "Austria"], start=1960)
    report = cmar.analyze(x, order=1, impulses=[2009], steps=0)
    scope = {"cmar": cmar}
    exec(report._request.code.replace("cmar.analyze", "again = cmar.analyze"), scope)
    assert scope["again"].to_text() == report.to_text()
    print(report._request.code)
