"""Exported from nbs/library/10_analysis/01_equations.ipynb. Edit the notebook, not this file."""

import cmar
from cmar._analysis.equations import equation, relation_equations


def test_equations_read_as_written():
    assert (
        equation([1, 0, -0.9312], ["Belgium", "Germany", "Austria"], 2) == "Belgium - 0.93 Austria"
    )
    assert equation([-1, 0.99999, 0.5], ["a", "b", ""]) == "-a + 1.000 b + 0.5"
    assert equation([1, -2e-9], [2020, "oil - gas"]) == "[2020] - 2e-09 [oil - gas]"
    assert equation([0, 0], "ab") == "0"


def test_equations_follow_the_normalisation():
    res = cmar.CMAR(cmar.datasets.load("example"), ranks=(1, 2)).fit().normalize(rows=["output"])
    assert relation_equations(res, 0, 3) == [f"output - {-res.gamma.iloc[0, 0]:#.3g} consumption"]
    assert relation_equations(res, 1, terms=1)[1] == "Centre + 1 smaller term"
