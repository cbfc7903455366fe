"""How often Johansen's 5% tests reject a true rank, as the number of series grows.

The series are independent random walks, beside `rank` autoregressions with root 0.5. They drift
where the case's tables assume it. The table is in per cent.
"""

from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter

import cmar
from cmar._estimation.sample import prepare
from cmar._estimation.terms import CASES, Specification
from cmar._inference.ranks.johansen import inflation, rank_statistics
from cmar._inference.ranks.tables import critical_value

from ._shared import seed_of

DESIGNS = [  # series, dates, order, true rank, case
    *((k, nobs, 1, 0, "none") for k, nobs in [(6, 100), (12, 100), (12, 1000), (30, 100)]),
    *((k, nobs, 1, 0, "none") for k, nobs in [(30, 1000), (56, 250)]),
    (56, 1000, 1, 26, "none"),
    (4, 55, 2, 0, "restricted-trend"),
    (12, 100, 2, 0, "restricted-constant"),
    (12, 200, 4, 6, "constant"),
    *((100, 500, 1, 0, case) for case in CASES),
]


def rejections(
    rngs: list[np.random.Generator], series: int, dates: int, order: int, rank: int, case: str
) -> dict[str, np.ndarray]:
    """Whether each test rejects under each correction, for a stack of samples."""
    spec, nobs, k = Specification(order, case), dates - order, series
    shocks = np.array([rng.standard_normal((dates, k, 1)) for rng in rngs])
    shocks[:, :, -1, 0] += {"constant": 1.0, "trend": np.arange(dates) / 10}.get(case, 0.0)
    values = shocks.cumsum(axis=1)
    values[:, :, :rank] = lfilter([1], [1, -0.5], shocks[:, :, :rank], axis=1)
    found = {}
    for name, statistics in rank_statistics(prepare(values, spec)).items():
        excess = statistics[:, rank] / critical_value(0.05, k - rank, case, name)
        found[f"{name} uncorrected"] = excess > 1
        found[f"{name} reinsel-ahn"] = excess * (1 - order * k / nobs) > 1
        found[f"{name} wachter"] = excess > inflation(k, nobs, spec)[name][rank]
    return found


def table(draws: int = 1000, **options: Any) -> pd.DataFrame:
    lines = []
    for number, values in enumerate(DESIGNS):
        design = dict(zip(["series", "dates", "order", "rank", "case"], values, strict=True))
        count = draws if design["series"] < 50 else max(draws // 2, 1)  # large designs get half
        study = cmar.run_study(
            rejections, [design], count, rng=seed_of(1, number), stacked=True, chunk=20, **options
        )
        lines.append(design | {"draws": study.count.iloc[0, 0], **100 * study.mean.iloc[0]})
    return pd.DataFrame(lines).round(1)
