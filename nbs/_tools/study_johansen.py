"""How often Johansen's 5% tests reject a true rank, as the number of series grows.

The series are independent random walks, beside `rank` autoregressions with root 0.5. They drift
where the case's tables assume it. Writes nbs/results/johansen_size.csv.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from cmar._estimation.sample import prepare
from cmar._estimation.terms import CASES, Specification
from cmar._inference.ranks.johansen import inflation, rank_statistics
from cmar._inference.ranks.tables import critical_value

TARGET = Path(__file__).resolve().parents[1] / "results" / "johansen_size.csv"
DESIGNS = [  # series, dates, order, true rank, case
    *((k, nobs, 1, 0, "none") for k, nobs in [(6, 100), (12, 100), (12, 1000), (30, 100)]),
    *((k, nobs, 1, 0, "none") for k, nobs in [(30, 1000), (56, 250)]),
    (56, 1000, 1, 26, "none"),
    (4, 55, 2, 0, "restricted-trend"),
    (12, 100, 2, 0, "restricted-constant"),
    (12, 200, 4, 6, "constant"),
    *((100, 500, 1, 0, case) for case in CASES),
]


def rejections(design: tuple, draws: int, rng: np.random.Generator) -> dict[str, np.ndarray]:
    k, length, order, rank, case = design
    spec, nobs = Specification(order, case), length - order
    shocks = rng.standard_normal((draws, length, k, 1))
    shocks[:, :, -1, 0] += {"constant": 1.0, "trend": np.arange(length) / 10}.get(case, 0.0)
    values = shocks.cumsum(axis=1)
    values[:, :, :rank] = lfilter([1], [1, -0.5], shocks[:, :, :rank], axis=1)
    found = {}
    for name, statistics in rank_statistics(prepare(values, spec)).items():
        excess = statistics[:, rank] / critical_value(0.05, k - rank, case, name)
        found[f"{name} uncorrected"] = excess > 1
        found[f"{name} reinsel-ahn"] = excess * (1 - order * k / nobs) > 1
        found[f"{name} wachter"] = excess > inflation(k, nobs, spec)[name][rank]
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=1000)
    draws, lines = parser.parse_args().draws, []
    for number, design in enumerate(DESIGNS):
        rng = np.random.default_rng([1, number])
        chunks = max(1, draws // (20 if design[0] < 50 else 40))  # large designs get half
        found = pd.concat(pd.DataFrame(rejections(design, 20, rng)) for _ in range(chunks))
        keys = dict(zip(["series", "dates", "order", "rank", "case"], design, strict=True))
        lines.append({**keys, "draws": len(found), **(100 * found.mean()).round(1)})
    pd.DataFrame(lines).to_csv(TARGET, index=False)


if __name__ == "__main__":
    main()
