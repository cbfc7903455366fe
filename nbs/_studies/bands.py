"""How often 95% bootstrap bands cover the true responses and variance shares.

The process is `example_process()`, fitted at its true ranks and order with a constant.
"""

from typing import Any

import numpy as np
import pandas as pd

import cmar
from cmar._dynamics.bands import band, refitted
from cmar._dynamics.responses import responses, variance_shares
from cmar._estimation.resample import guarded, resample, survivors
from cmar._util.checks import Array
from cmar.theory._base import BaseProcess

from ._shared import seed_of

HORIZONS = [0, 1, 4, 8, 20]  # a share at horizon h here is that of the (h + 1)-step forecast
DESIGNS = [  # shocks, dates, scheme, block
    ("Gaussian", 100, "resample", 1),
    ("Gaussian", 200, "resample", 1),
    ("Gaussian", 500, "resample", 1),
    ("Gaussian", 200, "wild", 1),
    ("GARCH", 200, "resample", 1),
    ("GARCH", 200, "resample", 12),
]
ROWS, COLUMNS = [0, 0, 0, 1, 1, 1], [0, 1, 2, 0, 1, 2]


def statistic(process: BaseProcess) -> Array:
    """The orthogonal responses and shares: (2, horizon, shock, m, n)."""
    paths = responses(process, 20, "orthogonal", ROWS, COLUMNS)
    shares = variance_shares(process, 21, "orthogonal", "cell")
    return np.stack([paths, shares])[:, :, HORIZONS].swapaxes(1, 2)


def series(process: cmar.Process, shocks: str, nobs: int, rng: np.random.Generator) -> Array:
    """A sample. Under GARCH, one variance with mean 1 and persistence 0.9 scales every cell."""
    z = rng.standard_normal((nobs + 100, *process.shape))
    if shocks == "GARCH":
        variance = 1.0
        for now in z:
            now *= np.sqrt(variance)
            variance = 0.1 + 0.2 * np.mean(now**2) + 0.7 * variance
    errors = np.linalg.cholesky(process.sigma_row) @ z @ np.linalg.cholesky(process.sigma_col).T
    return np.asarray(process.simulate(nobs, shocks=errors))


def draw(rng: np.random.Generator, shocks: str, nobs: int, scheme: str, block: int) -> dict:
    """Whether each band covers each entry that the ordering does not fix."""
    process = cmar.datasets.example_process()
    estimate = cmar.CMAR(series(process, shocks, nobs, rng), process.ranks).fit()._estimate
    stack, truth = resample(estimate, 199, rng, scheme, block), statistic(process)
    found = survivors(guarded(lambda part: refitted(estimate, statistic, part), stack))
    free = truth != 0
    free[1] &= np.abs(truth[1] - 1) > 1e-12
    bands = {
        "centred": band(statistic(estimate.process), found, 0.05),
        "percentile": np.quantile(found, [0.025, 0.975], axis=0, method="weibull"),
    }
    return {"failures": 199 - len(found)} | {
        f"{kind}:{at[0]}:{at[1]}:{at[2:]}": bool(low[at] <= truth[at] <= high[at])
        for kind, (low, high) in bands.items()
        for at in map(tuple, np.argwhere(free).tolist())
    }


def table(draws: int = 200, **options: Any) -> pd.DataFrame:
    lines = []
    for values in DESIGNS:
        design = dict(zip(["shocks", "nobs", "scheme", "block"], values, strict=True))
        hits = cmar.run_study(draw, [design], draws, rng=seed_of(13, values[1]), **options).values
        for k, h in np.ndindex(2, len(HORIZONS)):
            ours = hits.filter(like=f"centred:{k}:{h}:").dropna().to_numpy(float)
            plain = hits.filter(like=f"percentile:{k}:{h}:").dropna().to_numpy(float)
            line = {"draws": len(ours), "statistic": ["response", "share"][k]}
            line |= {"horizon": HORIZONS[h], "coverage": ours.mean()}
            line |= {"se": ours.mean(axis=1).std() / np.sqrt(len(ours))}
            line |= {"worst": ours.mean(axis=0).min(), "percentile": plain.mean()}
            lines.append(design | line | {"failures": int(hits["failures"].sum())})
    return pd.DataFrame(lines).round(4)
