"""How often 95% bootstrap bands cover the true responses and variance shares.

Run as `python nbs/_tools/study_bands.py`. It writes nbs/results/bands.csv. The process is the
book's running example, fitted at its true ranks and order with a constant.
"""

import argparse
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

import cmar
from cmar._dynamics.bands import Replicates, band
from cmar._dynamics.forecast import Model
from cmar._dynamics.responses import responses, variance_shares
from cmar._util.checks import Array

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


def statistic(process: Model) -> Array:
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


def coverage(shocks: str, nobs: int, scheme: str, block: int, draws: int) -> pd.DataFrame:
    """Coverage by statistic and horizon, over the entries that the ordering does not fix."""
    process = cmar.datasets.example_process()
    truth, hits, failures = statistic(process), [], 0
    for seed in np.random.SeedSequence([13, nobs]).spawn(draws):
        rng = np.random.default_rng(seed)
        estimate = cmar.CMAR(series(process, shocks, nobs, rng), process.ranks).fit()._estimate
        found = np.array(Replicates(estimate, statistic, scheme, block)(199, rng))
        failures += 199 - len(found)
        centred = band(statistic(estimate.process), found, 0.05)
        plain = np.quantile(found, [0.025, 0.975], axis=0, method="weibull")
        hits.append([(low <= truth) & (truth <= high) for low, high in (centred, plain)])
    lines = []
    for k, h in np.ndindex(2, len(HORIZONS)):
        free = (truth[k, h] != 0) & (np.abs(truth[k, h] - 1) > 1e-12 if k else True)
        ours, percentile = np.array(hits)[:, :, k, h][:, :, free].swapaxes(0, 1)
        line = {"statistic": ["response", "share"][k], "horizon": HORIZONS[h]}
        line |= {"coverage": ours.mean(), "se": ours.mean(axis=1).std() / np.sqrt(draws)}
        lines.append(line | {"worst": ours.mean(axis=0).min(), "percentile": percentile.mean()})
    design = {"shocks": shocks, "nobs": nobs, "scheme": scheme, "block": block, "draws": draws}
    return pd.DataFrame([design | line | {"failures": failures} for line in lines])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=200, help="samples for each design")
    draws = parser.parse_args().draws
    warnings.simplefilter("ignore", cmar.ExplosiveWarning)
    table = pd.concat([coverage(*design, draws) for design in DESIGNS])
    table.round(4).to_csv(Path(__file__).parents[1] / "results" / "bands.csv", index=False)


if __name__ == "__main__":
    main()
