"""The size of the bootstrap rank tests, and how often their sequence finds the true pair.

Each test has 19 bootstrap draws, so it rejects at 5% when the statistic beats them all. That
costs power but not size. The whole sequence runs on a few of the draws.
Writes nbs/results/rank_bootstrap.csv.
"""

import argparse
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

import cmar
from cmar._estimation.resample import wild_samples
from cmar._estimation.sample import prepare
from cmar._estimation.terms import Specification
from cmar._inference.ranks.bootstrap import null_models, rank_ratio
from cmar._inference.ranks.grid import RankGrid

TARGET = Path(__file__).resolve().parents[1] / "results" / "rank_bootstrap.csv"
FIXED = cmar.Process(  # the design of the paper's Section 5.3
    tau=[[0, 0], [0, 0], [-0.5, 0], [0, -0.5]],
    gamma=[[-1, 0], [1, -0.5], [0.5, -0.5], [0, 1]],
    phi=[[0, 0], [-0.2, 0], [0, -0.2]],
    theta=[[-1, -0.5], [1, 0.5], [0, 1]],
)
DESIGNS = [  # shape, dates, deterministic terms, errors; shares of the draws for size and sequence
    ((4, 3), 100, "none", "normal", 1.0, 0.1),
    ((4, 3), 100, "restricted-constant", "variance break", 1.0, 0.0),
    ((4, 3), 100, "constant", "not separable", 1.0, 0.0),
    ((8, 7), 50, "none", "normal", 0.25, 0.03),
]


def errors(kind: str, size: tuple[int, int, int], rng: np.random.Generator) -> np.ndarray:
    shocks = rng.standard_normal(size)
    if kind == "variance break":  # the standard deviation triples for the last 25 dates
        shocks[-25:] *= 3
    elif kind == "not separable":  # a chequerboard of standard deviations 1 and 3
        shocks *= 1 + 2 * (np.indices(size[1:]).sum(axis=0) % 2)
    return shocks


def simulate(design: tuple, rng: np.random.Generator) -> np.ndarray:
    shape, length, _, kind = design[:4]
    process = FIXED if shape == FIXED.shape else cmar.Process.random(shape, (2, 2), rng)
    return process.simulate(length, shocks=errors(kind, (100 + length, *shape), rng))


def rejections(values: np.ndarray, spec: Specification, rng: np.random.Generator) -> np.ndarray:
    """The row and the column test of ranks (2, 2), with all their bootstrap series in one stack."""
    grid, exog = RankGrid(prepare(values, spec), tol=1e-3), np.empty((values.shape[1], 0))
    grid.fit((2, 2))
    fits = grid.at((2, 2), np.arange(len(values)))
    series = [wild_samples(null, 19, rng) for null in null_models(values, exog, spec, fits)]
    again = RankGrid(prepare(np.concatenate(series), spec), thorough=False, tol=1e-3)
    again.fit((2, 2), start=fits.column[np.repeat(np.arange(len(values)), 19)])
    largest = [rank_ratio(again, (2, 2), side).reshape(-1, 19).max(axis=1) for side in (0, 1)]
    return np.column_stack([rank_ratio(grid, (2, 2), side) > largest[side] for side in (0, 1)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=1000)
    total, lines = parser.parse_args().draws, []
    warnings.simplefilter("ignore", cmar.CmarWarning)
    for number, design in enumerate(DESIGNS):
        rng, case = np.random.default_rng([1, number]), design[2]
        draws, whole = (int(np.ceil(total * share)) for share in design[4:])
        values = np.array([simulate(design, rng) for _ in range(draws)])
        stacks = np.array_split(values, -(-draws // 25))
        size = np.concatenate([rejections(x, Specification(1, case), rng) for x in stacks]).mean(0)
        line = dict(zip(["shape", "dates", "deterministic", "errors"], design, strict=False))
        line |= {"draws": draws, "size rows": 100 * size[0], "size columns": 100 * size[1]}
        options = {"bootstrap": 19, "rng": rng, "progress": False}
        ranks = [
            cmar.select_ranks(x, 1, case, "bootstrap", **options).ranks for x in values[:whole]
        ]
        lines.append(line | {"sequences": whole, "right pair": ranks.count((2, 2))})
        pd.DataFrame(lines).round(1).to_csv(TARGET, index=False)


if __name__ == "__main__":
    main()
