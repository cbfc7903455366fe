"""The size of the bootstrap rank tests, and how often their sequence finds the true pair.

Each test has 19 bootstrap draws, so it rejects at 5% when the statistic beats them all. That
costs power but not size. The whole sequence runs on a few of the draws. All the samples of a
design come from one stream of random numbers, so each design is a single draw of the study.
"""

from typing import Any

import numpy as np
import pandas as pd

import cmar
from cmar._estimation.resample import resample
from cmar._estimation.sample import prepare
from cmar._estimation.terms import Specification
from cmar._inference.ranks.bootstrap import null_models, rank_ratio
from cmar._inference.ranks.grid import RankGrid

from ._shared import FIXED

DESIGNS = [  # shape, dates, deterministic terms, errors; shares of the draws for size and sequence
    ((4, 3), 100, "none", "normal", 1.0, 0.1),
    ((4, 3), 100, "restricted-constant", "variance break", 1.0, 0.0),
    ((4, 3), 100, "constant", "not separable", 1.0, 0.0),
    ((8, 7), 50, "none", "normal", 0.25, 0.03),
]


def shocks_of(kind: str, size: tuple[int, int, int], rng: np.random.Generator) -> np.ndarray:
    shocks = rng.standard_normal(size)
    if kind == "variance break":  # the standard deviation triples for the last 25 dates
        shocks[-25:] *= 3
    elif kind == "not separable":  # a chequerboard of standard deviations 1 and 3
        shocks *= 1 + 2 * (np.indices(size[1:]).sum(axis=0) % 2)
    return shocks


def simulate(rng: np.random.Generator, shape: tuple, dates: int, errors: str) -> np.ndarray:
    process = FIXED if shape == FIXED.shape else cmar.Process.random(shape, (2, 2), rng)
    return process.simulate(dates, shocks=shocks_of(errors, (100 + dates, *shape), rng))


def rejections(values: np.ndarray, deterministic: str, rng: np.random.Generator) -> np.ndarray:
    """The row and the column test of ranks (2, 2), with all their bootstrap series in one stack."""
    spec, exog = Specification(1, deterministic), np.empty((values.shape[1], 0))
    grid = RankGrid(prepare(values, spec), tol=1e-3)
    grid.fit((2, 2))
    fits = grid.at((2, 2), np.arange(len(values)))
    series = [resample(null, 19, rng) for null in null_models(values, exog, spec, fits)]
    again = RankGrid(prepare(np.concatenate(series), spec), thorough=False, tol=1e-3)
    again.fit((2, 2), start=fits.column[np.repeat(np.arange(len(values)), 19)])
    largest = [rank_ratio(again, (2, 2), side).reshape(-1, 19).max(axis=1) for side in (0, 1)]
    return np.column_stack([rank_ratio(grid, (2, 2), side) > largest[side] for side in (0, 1)])


def line(_: np.random.Generator, number: int, total: int) -> dict[str, Any]:
    """The sizes in one design, and how many whole sequences end at the true pair."""
    shape, dates, case, errors, for_size, for_sequence = DESIGNS[number]
    rng, draws = np.random.default_rng([1, number]), int(np.ceil(total * for_size))
    whole = max(round(total * for_sequence), int(number == 0))
    values = np.array([simulate(rng, shape, dates, errors) for _ in range(draws)])
    stacks = np.array_split(values, -(-draws // 25))
    size = 100 * np.concatenate([rejections(x, case, rng) for x in stacks]).mean(axis=0)
    options = {"bootstrap": 19, "rng": rng, "progress": False}
    ranks = [cmar.select_ranks(x, 1, case, "bootstrap", **options).ranks for x in values[:whole]]
    found = {"shape": str(shape), "dates": dates, "deterministic": case, "errors": errors}
    found |= {"draws": draws, "size rows": size[0], "size columns": size[1]}
    return found | {"sequences": whole, "right pair": ranks.count((2, 2))}


def table(draws: int = 1000, **options: Any) -> pd.DataFrame:
    designs = {"number": range(len(DESIGNS)), "total": [draws]}
    return cmar.run_study(line, designs, 1, rng=0, **options).values.round(1)
