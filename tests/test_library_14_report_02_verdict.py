"""Exported from nbs/library/14_report/02_verdict.ipynb. Edit the notebook, not this file."""

from dataclasses import replace

import numpy as np

import cmar
from cmar._report.verdict import conclude


def test_the_conclusion_follows_the_evidence():
    e = cmar.analyze(cmar.datasets.load("typical"), steps=0).findings._evidence
    assert (conclude(e).headline, conclude(e).against) == ("relations", ())
    assert conclude(replace(e, johansen=None)).against == ("unchecked",)
    assert conclude(replace(e, structure=None)).against == ("untested",)
    assert conclude(replace(e, half=("first", 0.001))).headline == "unstable"
    assert conclude(replace(e, preferred=e.structure.fits["rank"])).headline == "vector"
    assert conclude(replace(e, half_lives=e.half_lives * np.inf)).against == ("explosive",)
