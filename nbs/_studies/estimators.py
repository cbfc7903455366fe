"""How close each estimator gets to the maximum, on the paper's nine designs at T = 100."""

from typing import Any

import numpy as np
import pandas as pd

from cmar import Process, run_study
from cmar._estimation.estimate import parameter_count
from cmar._estimation.projected import fit_projected
from cmar._estimation.sample import prepare
from cmar._estimation.search import fit_ml
from cmar._estimation.sides import Side, sides_of
from cmar._estimation.terms import Specification
from cmar._models.models import FAR_BELOW

from ._shared import seed_of

DESIGNS = [((4, 3), ranks) for ranks in ((1, 1), (2, 2), (3, 2))]
DESIGNS += [(shape, (r, r)) for shape in ((6, 5), (8, 7)) for r in (1, 2, 3)]


def draw(rngs: list[np.random.Generator], shape: tuple, ranks: tuple) -> dict[str, np.ndarray]:
    """A stack of samples, each from new parameters. The target is a climb from the truth."""
    truths = [Process.random(shape, ranks, rng) for rng in rngs]
    paths = [p.simulate(100, rng) for p, rng in zip(truths, rngs, strict=True)]
    sample = prepare(np.stack(paths), Specification())
    truth = Side.join([sides_of(p)[1] for p in truths])
    target = fit_ml(sample, ranks, starts=[truth], thorough=False).llf
    projected, ml = fit_projected(sample, ranks), fit_ml(sample, ranks)
    again = fit_ml(sample, ranks, starts=[projected.column], thorough=False, max_iter=2)
    return {
        "shortfall": ml.llf - projected.llf,
        "safeguard": projected.stop == "safeguard",
        "warned": again.llf - projected.llf
        > FAR_BELOW * parameter_count(shape, ranks, Specification()),
        "ml below projected": ml.llf < projected.llf - 1e-6,
        "cold start misses": fit_ml(sample, ranks, thorough=False).llf < target - 0.05,
        "default misses": ml.llf < target - 0.05,
        "rounds": ml.n_iter,
    }


def table(draws: int = 200, **options: Any) -> pd.DataFrame:
    lines = []
    for shape, ranks in DESIGNS:
        design, seed = {"shape": shape, "ranks": ranks}, seed_of(*shape, *ranks)
        study = run_study(draw, [design], draws, rng=seed, stacked=True, chunk=250, **options)
        found = study.values.dropna()
        line = {"shape": f"{shape[0]} x {shape[1]}", "ranks": ranks, "draws": len(found)}
        line["median shortfall"] = found["shortfall"].median()
        line["safeguard %"] = 100 * found["safeguard"].mean()
        line["warned %"] = 100 * found["warned"].mean()
        line |= dict(found[["ml below projected", "cold start misses", "default misses"]].sum())
        line |= {"median rounds": found["rounds"].median(), "most rounds": found["rounds"].max()}
        lines.append(line)
    return pd.DataFrame(lines).round(1)
