"""The lines of `diagnostics` that must allow for any volatility, for the table of trust."""

import numpy as np

import cmar

from ._designs import Design, Measure
from ._trust_structure import SMALL, WIDE, AllTrue
from ._trust_tests import fitted, rejects

LINES = "autocorrelation", "separability", "matrix structure"


def of_cmar(rng: np.random.Generator, design: Design) -> dict[str, float]:
    found = fitted(rng, design).diagnostics(progress=False)
    sizes = {f"size, {line}": rejects(found.table.at[line, "pvalue"]) for line in LINES}
    return sizes | {"size, cells": np.mean(found.cells["autocorrelation pvalue"] <= 0.05)}


def of_vecm(rng: np.random.Generator, design: Design) -> dict[str, float]:
    p = design.process
    table = cmar.VECM(design.simulate(rng), rank=p.rank, order=p.order).fit().diagnostics().table
    return {"size, autocorrelation": rejects(table.at["autocorrelation", "pvalue"])}


FALLING = [("gvar", 163, "falling"), ("pwt", 68, "falling")]
VECTOR = [("paper", 100), ("euro", 100, "GARCH"), ("rates 6", 160, "falling"), ("pwt", 68, "t(5)")]
MEASURES = [
    Measure("C-MAR diagnostics", of_cmar, [AllTrue(*k) for k in [*SMALL, *WIDE, *FALLING]], 200),
    Measure("VECM diagnostics", of_vecm, [Design(*k) for k in VECTOR], 300),
]
