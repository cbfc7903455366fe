"""How often 95% forecast intervals cover what happens.

Each model is fitted at its true ranks, order and deterministic case.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

import cmar
from cmar._util.checks import Array
from cmar.theory import MECMProcess, propagate

from ._shared import seed_of

HORIZONS = [1, 4, 12]
EXAMPLE = cmar.datasets.example_process()


@dataclass(frozen=True)
class Design:
    name: str
    nobs: int = 500
    deterministic: str = "constant"
    process: cmar.Process | MECMProcess = EXAMPLE
    extras: bool = False  # quarterly seasons and one exogenous regressor
    restricted: bool = False  # impose the true gamma


DESIGNS = [
    *(
        Design(case, deterministic=case)
        for case in ("none", "restricted-constant", "constant", "restricted-trend", "trend")
    ),
    Design("constant, seasons and exog", extras=True),
    Design("constant, gamma imposed", restricted=True),
    Design("constant, 4 x 3 at order 2", process=cmar.Process.random((4, 3), (2, 2), 0, order=2)),
    Design("constant, MECM", process=MECMProcess.random((2, 3), (1, 2), 0)),
    Design("constant, short sample", nobs=100),
]


def drift(design: Design, length: int, exog: Array) -> Array:
    """What the design's terms add at each date."""
    p, t = design.process, np.arange(length)[:, None, None]
    free = np.cos(np.arange(p.shape[0] * p.shape[1])).reshape(p.shape)
    tied = p.tau @ p.gamma.T @ free  # lies inside the relations
    added = {
        "none": 0 * t * free,
        "restricted-constant": tied + 0 * t,
        "constant": 0.2 * free + 0 * t,
        "restricted-trend": 0.2 * free + 0.01 * t * tied,
        "trend": 0.2 * free + 0.001 * t * free,
    }[design.deterministic]
    return np.asarray(added + design.extras * (np.sin(t * np.pi / 2) + exog[:, None, None]) * free)


def covered(rng: np.random.Generator, design: Design) -> dict[int, float]:
    """The share of the cells that fall inside their intervals, at each horizon."""
    p, nobs, steps = design.process, design.nobs, max(HORIZONS)
    z, exog = rng.standard_normal((nobs + steps, *p.shape)), rng.standard_normal(nobs + steps)
    shocks = np.linalg.cholesky(p.sigma_row) @ z @ np.linalg.cholesky(p.sigma_col).T
    x = propagate(p, np.zeros((p.order, *p.shape)), shocks + drift(design, nobs + steps, exog))
    model = cmar.MECM if isinstance(p, MECMProcess) else cmar.CMAR
    extras = {"seasons": 4, "exog": exog[:nobs]} if design.extras else {}
    res = model(x[:nobs], p.ranks, p.order, design.deterministic, **extras).fit()
    res = res.test(gamma=p.gamma).restricted if design.restricted else res
    low, high = res.forecast(steps, exog[nobs:] if design.extras else None).conf_int()
    inside = (low.values <= x[nobs:]) & (x[nobs:] <= high.values)
    return {h: inside[h - 1].mean() for h in HORIZONS}


def table(draws: int = 500, **options: Any) -> pd.DataFrame:
    lines = []
    for k, design in enumerate(DESIGNS):
        study = cmar.run_study(covered, {"design": [design]}, draws, rng=seed_of(12, k), **options)
        line = {"design": design.name, "nobs": design.nobs, "draws": study.count.iloc[0, 0]}
        for h, rate, se in zip(HORIZONS, study.mean.iloc[0], study.se.iloc[0], strict=True):
            lines.append(line | {"horizon": h, "coverage": rate, "se": se})
    return pd.DataFrame(lines).round(4)
