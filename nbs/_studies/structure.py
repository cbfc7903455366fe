"""The size and power of each line of `test_structure`, with fits to the paper's data as truths."""

from typing import Any

import numpy as np
import pandas as pd

import cmar
from cmar._inference.ladder import LINES, Line

from ._calibrated import NEEDS as NEEDS
from ._calibrated import Generators, rejections, simulated, statistics, truths

DESIGNS = [  # the line, the true model, the shocks, and the share of the draws
    *((line, null, "normal", 1) for line, (null, _) in LINES.items()),
    ("scales", "separable", "t, by date", 0.5),
    ("scales", "separable", "t, by cell", 0.5),
    ("correlations", "scaled", "t, by date", 0.5),
    ("correlations", "scaled", "t, by cell", 0.5),
    ("relations", "ranks", "t, by date", 0.5),
    *((line, other, "normal", 0.25) for line, (_, other) in LINES.items()),
]


def _line(name: str) -> Line:
    return Line(*(truths()[rung] for rung in LINES[name]))


def draw(rngs: Generators, line: str, truth: str, shocks: str) -> dict[str, Any]:
    stack = np.array([simulated(rng, truth, shocks=shocks) for rng in rngs])
    return statistics(rngs, stack, _line(line))


def table(draws: int = 2000, **options: Any) -> pd.DataFrame:
    lines = []
    for line, truth, shocks, share in DESIGNS:
        design, count = {"line": line, "truth": truth, "shocks": shocks}, max(int(share * draws), 2)
        study = cmar.run_study(draw, [design], count, rng=19, stacked=True, chunk=125, **options)
        found = rejections(study.values, _line(line).df)
        lines.append(design | {"null holds": truth == LINES[line][0]} | found)
    return pd.DataFrame(lines).round(1)
