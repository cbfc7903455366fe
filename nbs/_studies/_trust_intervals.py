"""The intervals of `conf_int`, for the table of trust."""

from functools import partial

import numpy as np
import pandas as pd

from cmar._estimation.normalize import normalized
from cmar._util.checks import Array

from ._designs import DESIGNS, Design, Measure
from ._trust_tests import NARROW, WIDE, fitted


def _covered(table: pd.DataFrame, truth: dict[str, Array]) -> float:
    """The share of the free entries of these matrices whose intervals hold the truth."""
    lines = pd.concat([table.loc[name].assign(true=a.ravel()) for name, a in truth.items()])
    lines = lines[~lines["fixed"]]
    return float(lines["true"].between(lines["lower"], lines["upper"]).mean())


def intervals(rng: np.random.Generator, design: Design, model: str) -> dict[str, float]:
    res = fitted(rng, design, model)
    p = normalized(design.process, res._estimate.pivots)
    relations = {name: getattr(p, name) for name in ("gamma", "theta") if getattr(p, name).size}
    table, textbook = res.conf_int().to_frame(), res.conf_int(bootstrap=0).to_frame()
    found = {
        "coverage, relations": _covered(table, relations),
        "textbook coverage, relations": _covered(textbook, relations),
        "unbounded, relations": float(np.isinf(table.loc["gamma", "se"]).any()),
    }
    if p.model == res.model:  # only then is there a true adjustment
        names = ["alpha"] if model == "VECM" else ["tau", "phi"]
        found["coverage, adjustment"] = _covered(table, {k: getattr(p, k) for k in names})
    return found


MEASURES = [
    Measure("CMAR.conf_int", partial(intervals, model="CMAR"), NARROW, 100),
    Measure("CMAR.conf_int", partial(intervals, model="CMAR"), WIDE, 50),
    Measure("VECM.conf_int", partial(intervals, model="VECM"), [DESIGNS[k] for k in (0, 2, 3)], 50),
]
