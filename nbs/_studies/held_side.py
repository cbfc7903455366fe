"""What Appendix C's test of weak exogeneity loses by treating the other side as known.

A 2 x 2 process in which the second row truly does not adjust. The 5% test is run with the column
side estimated (Appendix C), with and without the estimator's safeguard; with the true column side
in its place; and as the full likelihood ratio. The table is in per cent.
"""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from cmar._estimation.projected import fit_projected
from cmar._estimation.restricted import Restriction
from cmar._estimation.sample import prepare
from cmar._estimation.search import fit_ml
from cmar._estimation.sides import sides_of
from cmar._estimation.terms import Specification
from cmar._inference.hypotheses.appendix_c import projected_ratio
from cmar._inference.hypotheses.ratio import likelihood_ratio
from cmar.theory import Process

from ._shared import batched

DESIGN = Process(
    tau=[-0.1, 0], gamma=[1, -1], phi=[-0.1, 0], theta=[1, -1], sigma_row=np.diag([1, 4])
)
NULL = Restriction(adjustment=np.array([[1.0], [0.0]])), Restriction()


def rejections(generator: np.random.Generator, count: int, nobs: int) -> dict[str, float]:
    """How often each 5% test rejects, in a batch of samples."""
    sample = prepare(DESIGN.simulate(nobs, generator, draws=count), Specification())
    fits = fit_projected(sample, DESIGN.ranks)
    settled = fit_projected(sample, DESIGN.ranks, safeguard=False)
    ml = fit_ml(sample, DESIGN.ranks, tol=1e-4)
    told = replace(fits, column=sides_of(DESIGN, count)[1])
    ratios = {
        "Appendix C": projected_ratio(sample, fits, NULL),
        "no safeguard": projected_ratio(sample, settled, NULL),
        "true column side": projected_ratio(sample, told, NULL),
        "full likelihood": likelihood_ratio(sample, ml, NULL, thorough=False, tol=1e-4),
    }
    return {name: 100 * np.mean(ratio.pvalue <= 0.05) for name, ratio in ratios.items()}


def table(draws: int = 2000, **options: Any) -> pd.DataFrame:
    lines = []
    for nobs in (1000, 4000, 16000):
        rates, count = batched(rejections, {"nobs": nobs}, draws, nobs, **options)
        lines.append({"T": nobs, **rates, "draws": count})
    return pd.DataFrame(lines).round(2)
