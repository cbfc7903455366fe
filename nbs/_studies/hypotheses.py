"""Size and power of the restriction tests on the fixed design of Section 5.3.

Both estimators see the same draws. The table is in per cent.
"""

from typing import Any

import numpy as np
import pandas as pd

from cmar._estimation.projected import fit_projected
from cmar._estimation.restricted import Restriction, Restrictions
from cmar._estimation.sample import prepare
from cmar._estimation.search import fit_ml
from cmar._estimation.terms import Specification
from cmar._inference.hypotheses.appendix_c import projected_ratio
from cmar._inference.hypotheses.ratio import likelihood_ratio
from cmar._util.checks import Array
from cmar.theory import complement

from ._shared import FIXED, batched

FREE, PASSIVE = Restriction(), np.eye(4)[:, 1:]


def theta_orthogonal(entry: float) -> Restriction:
    return Restriction(span=complement([1, entry, 0]))


def known(entry: float) -> Array:
    return np.array([[0, -0.5, entry, 1]]).T


TRUE: dict[str, Restrictions] = {
    "first row of tau is zero": (Restriction(adjustment=PASSIVE), FREE),
    "(1, 1, 0) theta = 0": (FREE, theta_orthogonal(1)),
    "(0, -0.5, -0.5, 1) in gamma": (Restriction(contains=known(-0.5)), FREE),
    "all three": (Restriction(contains=known(-0.5), adjustment=PASSIVE), theta_orthogonal(1)),
}
FALSE: dict[str, Restrictions] = {
    "(1, 1.1, 0) theta = 0": (FREE, theta_orthogonal(1.1)),
    "(0, -0.5, -0.6, 1) in gamma": (Restriction(contains=known(-0.6)), FREE),
}


def rejections(generator: np.random.Generator, count: int, nobs: int) -> dict[str, float]:
    """How often each 5% test rejects each hypothesis, in a batch of samples."""
    sample = prepare(FIXED.simulate(nobs, generator, draws=count), Specification())
    ml, projected = fit_ml(sample, FIXED.ranks), fit_projected(sample, FIXED.ranks)
    ratios = {}
    for name, null in (TRUE | FALSE).items():
        if not all(null):  # Appendix C restricts one side at a time
            ratios[f"projected: {name}"] = projected_ratio(sample, projected, null)
        ratios[f"ml: {name}"] = likelihood_ratio(sample, ml, null)
    return {name: 100 * np.mean(ratio.pvalue <= 0.05) for name, ratio in ratios.items()}


def table(draws: int = 2000, **options: Any) -> pd.DataFrame:
    lines = []
    for nobs in (100, 500):
        rates, count = batched(rejections, {"nobs": nobs}, draws, nobs, **options)
        for name in TRUE | FALSE:
            line = {"T": nobs, "hypothesis": name, "true": name in TRUE}
            line |= {method: rates.get(f"{method}: {name}") for method in ("projected", "ml")}
            lines.append(line | {"draws": count})
    return pd.DataFrame(lines).round(2)
