"""Simulate the limits of Johansen's rank statistics, and store their first three moments.

Brownian motion is expanded in Legendre polynomials, so there is no sample size to extrapolate
from. The notebook of _inference.ranks.tables explains the method and smooths the result.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.stats import skew

TARGET = (
    Path(__file__).resolve().parents[2] / "cmar" / "_inference" / "ranks" / "johansen_moments.csv"
)
DRAWS = dict.fromkeys(range(1, 7), 200_000) | dict.fromkeys((8, 10, 12, 16), 40_000)
DRAWS |= {24: 12_000, 32: 12_000, 48: 5_000, 64: 5_000, 96: 2_500, 128: 2_000, 200: 800}
CASES = {  # the degree of the polynomial among the levels, and whether it replaces a trend
    "none": (-1, 0),
    "restricted-constant": (0, 0),
    "constant": (1, 1),
    "restricted-trend": (1, 0),
    "trend": (2, 1),
}


def limit_draws(trends: int, draws: int, terms: int, rng: np.random.Generator) -> NDArray:
    """Draws of (trace, largest eigenvalue) in each case, as an array (draw, case, 2)."""
    xi = rng.standard_normal((draws, terms + 2, trends))  # the coefficients of dW
    xi[:, terms:] = 0
    a = 0.5 / np.sqrt(4 * np.arange(1, terms + 2)[:, None] ** 2 - 1)
    w = -a * xi[:, 1:]  # the coefficients of W
    w[:, 1:] += a[:-1] * xi[:, :terms]
    w[:, 0] += xi[:, 0] / 2
    tail, eye = 1 / (8 * (2 * terms - 1)), np.eye(trends)  # the sum of the omitted a ** 2
    area = np.sqrt(tail) * rng.standard_normal((draws, trends, trends))
    wt = w.swapaxes(1, 2)
    squares = wt @ w + (2 * tail - a[terms - 1] ** 2) * eye
    integral = wt @ xi[:, :-1] + area - area.swapaxes(1, 2) - eye / 2
    found = np.empty((draws, len(CASES), 2))
    for case, (degree, replaced) in enumerate(CASES.values()):
        low, kept = slice(degree + 1), slice(trends - replaced)
        m = (squares - wt[..., low] @ w[:, low])[:, kept, kept]
        n = (integral - wt[..., low] @ xi[:, low])[:, kept]
        q = n.swapaxes(1, 2) @ np.linalg.solve(m, n)
        if degree >= 0:
            q += xi[:, degree, :, None] * xi[:, degree, None, :]
        roots = np.linalg.eigvalsh(q)
        found[:, case, 0], found[:, case, 1] = roots.sum(axis=1), roots[:, -1]
    return found


def moments(trends: int, draws: int, terms: int) -> list[tuple]:
    rng = np.random.default_rng([1, trends])
    chunk = max(1, 200_000 // (terms * trends))
    counts = np.diff([*range(0, draws, chunk), draws])
    x = np.concatenate([limit_draws(trends, count, terms, rng) for count in counts])
    return [
        (case, name, trends, draws, values.mean(), values.std(ddof=1), skew(values))
        for case, both in zip(CASES, x.transpose(1, 2, 0), strict=True)
        for name, values in zip(("trace", "max_eigen"), both, strict=True)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=float, default=1.0, help="a multiple of the usual draws")
    scale = parser.parse_args().draws
    lines = [k for d, n in DRAWS.items() for k in moments(d, max(10, int(scale * n)), 8 * d + 16)]
    columns = ["deterministic", "statistic", "trends", "draws", "mean", "sd", "skewness"]
    pd.DataFrame(lines, columns=columns).to_csv(TARGET, index=False, float_format="%.4f")


if __name__ == "__main__":
    main()
