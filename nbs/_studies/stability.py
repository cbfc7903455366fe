"""The size and the power of `test_stability` at 5%, and how well it dates a change.

A warp-speed bootstrap: each simulated sample gives one wild bootstrap sample, and the critical
value is the 95% point of those. A change comes half way through the sample.
"""

import warnings
from typing import Any

import numpy as np
import pandas as pd

import cmar
from cmar._estimation.resample import resample
from cmar._inference.stability import largest_scores, score_path

from ._shared import fuel_process, seed_of

DESIGNS = [  # the process, the dates, the model, what changes, and by how much
    ("example", 100, "C-MAR", "nothing", 0),
    ("example", 300, "C-MAR", "nothing", 0),
    ("example", 300, "C-MAR", "shocks times", 3),
    ("example", 300, "VECM(ranks)", "nothing", 0),
    ("fuel", 300, "C-MAR", "nothing", 0),
    ("fuel", 300, "C-MAR, full", "nothing", 0),
    ("example", 100, "C-MAR", "slope to", -0.7),
    ("example", 300, "C-MAR", "slope to", -0.9),
    ("example", 300, "C-MAR", "slope to", -0.7),
    ("example", 300, "VECM(ranks)", "slope to", -0.7),
    ("example", 300, "C-MAR", "level by", 1),
    ("example", 300, "C-MAR", "level by", 2),
]


def sample(p: cmar.Process, nobs: int, change: str, size: float, rng: Any) -> np.ndarray:
    """A series whose row relation, or whose variance, changes at position `nobs // 2`."""
    first, later = p.simulate(nobs // 2, rng), p
    shocks = p.covariance.draw((nobs // 2,), rng) * (size if change == "shocks times" else 1)
    if change == "slope to":
        later = cmar.Process(p.tau, [1, size], p.phi, p.theta)
    if change == "level by":  # in every column: the first row's equilibrium rises by `size`
        shift = size * np.outer([1, 0], np.ones(3))
        shocks += shift - p.step(shift[None])
    rest = later.simulate(nobs // 2, burn=0, initial=first[-p.order :], shocks=shocks)
    return np.concatenate([first, rest])


def draw(rng: Any, truth: cmar.Process, nobs: int, model: str, change: str, size: float) -> dict:
    x = sample(truth, nobs, change, size, rng)
    options = {"covariance": "full"} if model == "C-MAR, full" else {}
    kind = cmar.VECM if model == "VECM(ranks)" else cmar.CMAR
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", cmar.CmarWarning)
        fit = kind(x, truth.ranks, truth.order, **options).fit()._estimate
    edge = int(0.15 * fit.nobs)
    starts = np.arange(edge, fit.nobs - edge + 1)
    path, (again,) = score_path(fit, starts), largest_scores(fit, starts, resample(fit, 1, rng))
    miss = abs(starts[path.argmax()] + truth.order - nobs // 2)
    return {"statistic": path.max(), "bootstrap": again, "miss": miss}


def table(draws: int = 500, **options: Any) -> pd.DataFrame:
    """`draws` samples for each size, and two fifths as many for each power."""
    truths = {"example": cmar.datasets.example_process(), "fuel": fuel_process()}
    lines = []
    for k, (name, nobs, model, change, size) in enumerate(DESIGNS):
        null = change in ("nothing", "shocks times")
        design = {"nobs": nobs, "model": model, "change": change, "size": size}
        count = draws if null else max(1, 2 * draws // 5)
        study = cmar.run_study(
            draw, [design | {"truth": truths[name]}], count, rng=seed_of(25, k), **options
        )
        found = study.values.dropna()
        rejected = found["statistic"] > found["bootstrap"].quantile(0.95)
        line = {"draws": len(found), "failures": count - len(found), "rejected": rejected.mean()}
        miss = np.nan if null or not rejected.any() else found["miss"][rejected].median()
        lines.append({"process": name} | design | line | {"median_miss": miss})
    return pd.DataFrame(lines).round(4)
