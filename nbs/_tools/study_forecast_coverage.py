"""How often 95% forecast intervals cover what happens.

Run as `python nbs/_tools/study_forecast_coverage.py`. It writes nbs/results/forecast_coverage.csv.
Each model is fitted at its true ranks, order and deterministic case.
"""

import argparse
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

import cmar
from cmar._util.checks import Array
from cmar.theory import MECMProcess, propagate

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


def covered(design: Design, rng: np.random.Generator) -> Array:
    """Whether each cell falls inside its interval, at each horizon: (horizon, m, n)."""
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
    return np.asarray(inside[np.subtract(HORIZONS, 1)], dtype=float)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=500, help="samples for each design")
    draws, lines = parser.parse_args().draws, []
    warnings.simplefilter("ignore", cmar.ExplosiveWarning)
    for k, design in enumerate(DESIGNS):
        rng = np.random.default_rng([12, k])
        rates = np.mean([covered(design, rng) for _ in range(draws)], axis=(2, 3))
        for h, rate in zip(HORIZONS, rates.T, strict=True):
            line = {"design": design.name, "nobs": design.nobs, "draws": draws, "horizon": h}
            lines.append(line | {"coverage": rate.mean(), "se": rate.std() / np.sqrt(draws)})
    path = Path(__file__).parents[1] / "results" / "forecast_coverage.csv"
    pd.DataFrame(lines).round(4).to_csv(path, index=False)


if __name__ == "__main__":
    main()
