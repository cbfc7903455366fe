"""The size and power of `res.diagnostics()`, in per cent."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc

import cmar
from cmar._util.checks import Array
from cmar.theory import unvec, vec

from ._shared import FIXED

P = cmar.datasets.example_process()
TRUE = {
    "example": P,
    "fixed": FIXED,
    "8 x 7": cmar.Process.random((8, 7), (2, 2), rng=0),
    "15 x 15": cmar.Process.random((15, 15), (2, 2), rng=0),
}
DESIGNS = [  # the case, the dates, and the share of the draws that it gets
    ("example", 70, 0.5),
    ("example", 200, 1.0),
    ("fixed", 100, 1.0),
    ("fixed", 500, 0.5),
    ("8 x 7", 150, 0.3),
    ("15 x 15", 100, 0.3),
    ("omitted lag", 200, 0.125),
    ("heavy tails", 200, 0.125),
    ("volatility clusters", 200, 0.125),
    ("uneven cells", 200, 0.125),
    ("other dynamics", 200, 0.125),
    ("false relation", 200, 0.5),
    ("false relation, one column", 200, 0.5),
]


def faulty(case: str, nobs: int, rng: np.random.Generator) -> Array:
    """The running example, with one assumption broken."""
    p, z = P, rng.standard_normal((nobs + 100, 2, 3))
    if case == "omitted lag":
        pair = 0.5 * np.eye(2), 0.5 * np.eye(3)
        p = cmar.Process(P.tau, P.gamma, P.phi, P.theta, [pair])
    elif case == "false relation":
        p = cmar.Process(P.tau[:, :0], P.gamma[:, :0], P.phi, P.theta)
    elif case == "heavy tails":
        z = rng.standard_t(5, z.shape)
    elif case == "volatility clusters":
        for t in range(1, len(z)):
            z[t] *= np.sqrt(0.7 + 0.3 * np.mean(z[t - 1] ** 2))
    elif case == "uneven cells":
        z *= 1 + 0.5 * (np.indices((2, 3)).sum(0) % 2)
    shocks = np.linalg.cholesky(P.sigma_row) @ z @ np.linalg.cholesky(P.sigma_col).T
    if case == "other dynamics":  # the same equilibria, but one cell never adjusts
        alpha = P.alpha * (np.arange(6) != 4)[:, None]
        vecm = cmar.Process(alpha, P.beta, np.empty((1, 0)), np.empty((1, 0)))
        return unvec(vecm.simulate(nobs, shocks=vec(shocks)[..., None])[..., 0], (2, 3))
    return p.simulate(nobs, shocks=shocks)


def draw(rng: np.random.Generator, case: str, nobs: int) -> dict[str, float]:
    """1 where a line is doubtful, and where its plain chi-square test would reject."""
    if case in TRUE:
        x, ranks = TRUE[case].simulate(nobs, rng), TRUE[case].ranks
    elif case.endswith("one column"):
        x, ranks = rng.standard_normal((nobs, 3, 1)).cumsum(axis=0), (1, 0)
    else:
        x, ranks = faulty(case, nobs, rng), P.ranks
    table = cmar.CMAR(x, ranks).fit().diagnostics(rng=rng).table
    table = table[table["verdict"] != "not computed"]
    found = {name: float(verdict == "doubtful") for name, verdict in table["verdict"].items()}
    for name in table.index.intersection(["autocorrelation", "separability", "matrix structure"]):
        found[f"plain {name}"] = float(chdtrc(*table.loc[name, ["df", "statistic"]]) < 0.05)
    return {
        name: v for name, v in found.items() if "relation " not in name or name == "row relation 1"
    }


def table(draws: int = 1000, **options: Any) -> pd.DataFrame:
    lines = []
    for case, nobs, share in DESIGNS:
        design = {"case": case, "nobs": nobs}
        study = cmar.run_study(draw, [design], max(int(share * draws), 1), rng=2024, **options)
        lines.append(design | {"draws": study.count.iloc[0].max()} | dict(100 * study.mean.iloc[0]))
    return pd.DataFrame(lines).round(1)
