"""How often 95% response bands and forecast intervals cover when the covariance is not separable.

The truth is a C-MAR with the residual covariance of the fuel panel, and the samples have 300
dates. Each is fitted at the true ranks and order, with a separable and with a full covariance.
Each band comes from 99 bootstrap draws of its own. A forecast interval's coverage is computed
exactly, from the true law of the future given that sample.
"""

import warnings
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

import cmar
from cmar._analysis.caveat import LEVEL, separable_pvalue
from cmar._dynamics.forecast import forecast_variance
from cmar._dynamics.responses import responses, variance_shares

from ._shared import fuel_process, seed_of

HORIZONS = [0, 1, 4, 12]  # for a share or a forecast, that is h + 1 steps ahead
ROWS, COLUMNS = [0, 0, 0, 1, 1, 1], [0, 1, 2, 0, 1, 2]


def draw(rng: np.random.Generator, truth: cmar.Process, covariance: str) -> dict[str, float]:
    """For each statistic, horizon and entry that the ordering does not fix: is it covered?"""
    x = truth.simulate(300, rng)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", cmar.CmarWarning)
        res = cmar.CMAR(x, truth.ranks, truth.order, covariance=covariance).fit()
        bands = res.irf(12, bootstrap=99, rng=rng, progress=False)._band(slice(None), 0.05)
        shares = res.fevd(13, bootstrap=99, rng=rng, progress=False)._band(slice(None), 0.05)
        low, high = (end.values for end in res.forecast(13).conf_int())
    mean = truth.simulate(13, burn=0, initial=x[-truth.order :], shocks=np.zeros((13, 2, 3)))
    se = np.sqrt(forecast_variance(truth, 13))
    covered = {"forecast": (ndtr((high - mean) / se) - ndtr((low - mean) / se))[None]}
    for name, (low, high), true in [
        ("response", bands, responses(truth, 12, "orthogonal", ROWS, COLUMNS)),
        ("share", shares, variance_shares(truth, 13, "orthogonal", "cell")),
    ]:
        fixed = (true == 0) | (np.abs(true - 1) < 1e-12)
        covered[name] = np.where(fixed, np.nan, (low <= true) & (true <= high))
    return {"warned": separable_pvalue(res._estimate) < LEVEL} | {
        f"{name}:{h}:{k}": value
        for name, hits in covered.items()
        for h in HORIZONS
        for k, value in enumerate(hits[:, h].ravel())
        if np.isfinite(value)
    }


def table(draws: int = 150, **options: Any) -> pd.DataFrame:
    lines = []
    for covariance in ("separable", "full"):
        design = {"truth": fuel_process(), "covariance": covariance}
        found = cmar.run_study(draw, [design], draws, rng=seed_of(13, 300), **options).values
        for name in ("response", "share", "forecast"):
            for h in HORIZONS:
                hits = found.filter(like=f"{name}:{h}:").dropna().to_numpy(float)
                line = {"covariance": covariance, "statistic": name, "horizon": h}
                line |= {"draws": len(hits), "coverage": hits.mean()}
                line |= {"se": hits.mean(axis=1).std() / np.sqrt(len(hits))}
                line |= {"worst": hits.mean(axis=0).min(), "warned": found["warned"].mean()}
                lines.append(line)
    return pd.DataFrame(lines).round(4)
