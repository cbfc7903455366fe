"""Exported from nbs/library/10_analysis/01_equations.ipynb. Edit the notebook, not this file."""

import cmar
from cmar._analysis.equations import relation_equations


def test_equations_follow_the_normalisation():
    res = cmar.CMAR(cmar.datasets.load("example"), ranks=(1, 2)).fit().normalize(rows=["output"])
    assert relation_equations(res, 0, 3) == [f"output - {-res.gamma.iloc[0, 0]:#.3g} consumption"]
    assert relation_equations(res, 1, terms=1)[1] == "Centre + 1 smaller term"
