"""The power of `test_stability` at 5%, and how well it dates a change.

The process is the running example, and a change comes half way through the sample. Each bootstrap
has 39 draws. The test's size is in the table of trust.
"""

import warnings
from typing import Any

import numpy as np
import pandas as pd

import cmar

from ._shared import seed_of

DESIGNS = [  # the dates, the model, what changes, and by how much
    (100, "C-MAR", "slope to", -0.7),
    (300, "C-MAR", "slope to", -0.9),
    (300, "C-MAR", "slope to", -0.7),
    (300, "VECM(ranks)", "slope to", -0.7),
    (300, "C-MAR", "level by", 1),
    (300, "C-MAR", "level by", 2),
]


def sample(p: cmar.Process, nobs: int, change: str, size: float, rng: Any) -> np.ndarray:
    """A series whose row relation changes at position `nobs // 2`."""
    first, later = p.simulate(nobs // 2, rng), p
    shocks = p.covariance.draw((nobs // 2,), rng)
    if change == "slope to":
        later = cmar.Process(p.tau, [1, size], p.phi, p.theta)
    if change == "level by":  # in every column: the first row's equilibrium rises by `size`
        shift = size * np.outer([1, 0], np.ones(3))
        shocks += shift - p.step(shift[None])
    rest = later.simulate(nobs // 2, burn=0, initial=first[-p.order :], shocks=shocks)
    return np.concatenate([first, rest])


def draw(rng: Any, nobs: int, model: str, change: str, size: float) -> dict[str, float]:
    truth = cmar.datasets.example_process()
    x, kind = sample(truth, nobs, change, size, rng), cmar.CMAR if model == "C-MAR" else cmar.VECM
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", cmar.CmarWarning)
        test = kind(x, truth.ranks, truth.order).fit().test_stability(bootstrap=39, rng=rng)
    return {"pvalue": test.pvalue, "miss": abs(test.date - nobs // 2)}


def table(draws: int = 200, **options: Any) -> pd.DataFrame:
    lines = []
    for k, (nobs, model, change, size) in enumerate(DESIGNS):
        design = {"nobs": nobs, "model": model, "change": change, "size": size}
        found = cmar.run_study(draw, [design], draws, rng=seed_of(25, k), **options).values.dropna()
        rejected = found["pvalue"] <= 0.05
        line = {"draws": len(found), "failures": draws - len(found), "rejected": rejected.mean()}
        lines.append(design | line | {"median_miss": found["miss"][rejected].median()})
    return pd.DataFrame(lines).round(4)
