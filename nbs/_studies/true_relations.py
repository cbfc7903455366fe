"""How often a 5% test rejects the true relations, in per cent, when the dynamics are not shared."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

import cmar
from cmar._inference.ladder import Line

from ._calibrated import NEEDS as NEEDS
from ._calibrated import Generators, rejections, simulated, statistics, truths

DESIGNS = [("CMAR", 240, 0.5), ("CMAR", 1000, 0.25), ("VECM", 240, 1), ("VECM", 1000, 0.5)]


@cache
def _test(model: str) -> Any:
    """The test on the paper's data, whose two fits say which models to fit to each sample."""
    truth = truths()["ranks"]
    res = getattr(cmar, model)(truth.values, (1, 1), 2).fit()
    return res.test(gamma=truth.process.gamma, theta=truth.process.theta)


def draw(rngs: Generators, model: str, nobs: int) -> dict[str, Any]:
    stack, test = np.array([simulated(rng, "ranks", nobs) for rng in rngs]), _test(model)
    return statistics(
        rngs, stack, Line(test.restricted._estimate, test.unrestricted._estimate), True
    )


def table(draws: int = 2000, **options: Any) -> pd.DataFrame:
    lines = []
    for model, nobs, share in DESIGNS:
        design, count = {"model": model, "nobs": nobs}, max(int(share * draws), 2)
        study = cmar.run_study(draw, [design], count, rng=18, stacked=True, chunk=125, **options)
        lines.append(design | rejections(study.values, _test(model).df))
    return pd.DataFrame(lines).drop(columns="called clear").round(1)
