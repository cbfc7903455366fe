"""The size of the bootstrap rank tests, and how often their sequence finds the true pair.

Each test has 19 bootstrap draws, so it rejects at 5% when the statistic beats them all. That
costs power but not size. The whole sequence runs on a few of the draws.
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

from ._shared import FIXED, seed_of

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


def rejections(rngs: list[np.random.Generator], deterministic: str, **design: Any) -> dict:
    """The row and the column test of ranks (2, 2), with all their bootstrap series in one stack."""
    values = np.array([simulate(rng, **design) for rng in rngs])
    spec, exog = Specification(1, deterministic), np.empty((values.shape[1], 0))
    grid = RankGrid(prepare(values, spec), tol=1e-3)
    grid.fit((2, 2))
    fits = grid.at((2, 2), np.arange(len(values)))
    nulls = zip(null_models(values, exog, spec, fits), rngs, strict=True)
    series = [resample(null, 19, rng) for null, rng in nulls]
    again = RankGrid(prepare(np.concatenate(series), spec), thorough=False, tol=1e-3)
    again.fit((2, 2), start=fits.column[np.repeat(np.arange(len(values)), 19)])
    return {
        name: rank_ratio(grid, (2, 2), side)
        > rank_ratio(again, (2, 2), side).reshape(-1, 19).max(1)
        for side, name in enumerate(["size rows", "size columns"])
    }


def sequence(rng: np.random.Generator, deterministic: str, **design: Any) -> bool:
    """Whether the whole sequence of tests ends at the true pair."""
    x, options = simulate(rng, **design), {"bootstrap": 19, "rng": rng, "progress": False}
    return cmar.select_ranks(x, 1, deterministic, "bootstrap", **options).ranks == (2, 2)


def table(draws: int = 1000, **options: Any) -> pd.DataFrame:
    lines = []
    for number, values in enumerate(DESIGNS):
        design = dict(zip(["shape", "dates", "deterministic", "errors"], values, strict=False))
        count, whole = (
            int(np.ceil(draws * values[4])),
            max(round(draws * values[5]), int(number == 0)),
        )
        options |= {"rng": seed_of(1, number)}
        size = cmar.run_study(rejections, [design], count, stacked=True, chunk=25, **options)
        right = (
            cmar.run_study(sequence, [design], whole, **options).values["value"] if whole else []
        )
        line = {"draws": size.count.iloc[0, 0], **100 * size.mean.iloc[0], "sequences": whole}
        lines.append(design | line | {"right pair": int(np.sum(right))})
    return pd.DataFrame(lines).round(1)
