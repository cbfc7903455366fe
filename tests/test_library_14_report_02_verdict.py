"""Exported from nbs/library/14_report/02_verdict.ipynb. Edit the notebook, not this file."""

from dataclasses import replace

import cmar
from cmar._report.verdict import conclude


def test_the_conclusion_follows_the_evidence():
    e = cmar.analyze(cmar.datasets.load("typical"), order=1, steps=0, bootstrap=19)._evidence
    assert (conclude(e).headline, conclude(e).against) == ("relations", ())
    assert conclude(replace(e, calibrated=False)).against == ("textbook",)
    assert conclude(replace(e, structure=None)).against == ("untested",)
    assert conclude(replace(e, half=("first", 0.001))).headline == "unstable"
    assert conclude(replace(e, preferred=e.structure.fits["rank"])).headline == "vector"
    assert conclude(replace(e, stability=replace(e.stability, pvalue=0.03))).against == (
        "unstable",
    )
    one_smooth = replace(e, symptoms=replace(e.symptoms, integrated_twice=(0,)))
    stationary = cmar.CMAR(e.fit.data, (2, 3)).fit()
    assert conclude(replace(one_smooth, preferred=stationary)).headline == "I(2)"
    conclude(e)
