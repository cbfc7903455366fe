"""The four lines of `test_structure`, for the table of trust."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

import cmar
from cmar._util.checks import Array

from ._designs import Design, Measure, Truth
from ._trust_tests import rejects


@cache
def _nearest_c_mar(panel: str) -> Truth:
    """The paper's model, fitted to 1,000 dates from a panel's truth."""
    design = Design(panel, 1000)
    x = design.simulate(np.random.default_rng(0))
    fit = cmar.CMAR(x, design.process.ranks, 2).fit()._estimate
    return Truth(fit.process, fit.coefficients[0], design.truth.initial)


@dataclass(frozen=True)
class AllTrue(Design):
    """A design in which all four claims hold."""

    @property
    def truth(self) -> Truth:
        return _nearest_c_mar(self.panel)


def _table(x: Array, design: Design) -> pd.DataFrame:
    return cmar.CMAR(x, design.process.ranks, 2).fit().test_structure(progress=False).table


def all_true(rng: np.random.Generator, design: Design) -> dict[str, float]:
    table = _table(design.simulate(rng), design)
    return {f"size, {line}": rejects(p) for line, p in table["pvalue"].items()}


def only_relations_true(rng: np.random.Generator, design: Design) -> dict[str, float]:
    table = _table(design.simulate(rng), design)
    found = {f"power, {line}": rejects(p) for line, p in table["pvalue"][:-1].items()}
    last = table.loc["relations"]
    return found | {
        "size, relations": rejects(last["pvalue"]),
        "textbook size, relations": rejects(last["chi2_pvalue"]),
    }


def one_slope_differs(rng: np.random.Generator, design: Design) -> dict[str, float]:
    """The first cell is a fifth larger than the relations allow."""
    x = design.simulate(rng)
    x[:, 0, 0] *= 1.2
    return {"power, relations": rejects(_table(x, design).at["relations", "pvalue"])}


SMALL = [("euro", 240), ("euro", 240, "t(5)"), ("fuel", 300, "GARCH"), ("fuel", 300, "falling")]
WIDE = [("rates 15", 60), ("gvar", 163), ("gvar", 163, "GARCH")]
REALISTIC = [Design(*k) for k in [*SMALL, ("rates 6", 160), ("pwt", 68)]]
MEASURES = [
    Measure("test_structure, all true", all_true, [AllTrue(*k) for k in SMALL], 250),
    Measure("test_structure, all true", all_true, [AllTrue(*k) for k in WIDE], 150),
    Measure("test_structure, only the relations true", only_relations_true, REALISTIC, 200),
    Measure("test_structure, one slope differs", one_slope_differs, [Design("fuel", 300)], 30),
]
