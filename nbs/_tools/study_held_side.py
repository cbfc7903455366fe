"""What Appendix C's test of weak exogeneity loses by treating the other side as known.

A 2 x 2 process in which the second row truly does not adjust. The 5% test is run with the column
side estimated (Appendix C), with the true column side in its place, and as the full likelihood
ratio. Writes nbs/results/held_side.csv, in per cent.
"""

import argparse
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from study_hypotheses import RESULTS

from cmar._estimation.projected import fit_projected
from cmar._estimation.restricted import Restriction
from cmar._estimation.sample import prepare
from cmar._estimation.search import fit_ml
from cmar._estimation.sides import sides_of
from cmar._estimation.terms import Specification
from cmar._inference.hypotheses.appendix_c import projected_ratio
from cmar._inference.hypotheses.ratio import likelihood_ratio
from cmar._util.parallel import run_chunks
from cmar.theory import Process

DESIGN = Process(
    tau=[-0.1, 0], gamma=[1, -1], phi=[-0.1, 0], theta=[1, -1], sigma_row=np.diag([1, 4])
)
NULL = Restriction(adjustment=np.array([[1.0], [0.0]])), Restriction()


def rejections(nobs: int, count: int, generator: np.random.Generator) -> pd.DataFrame:
    """One line for each draw: whether each 5% test rejects."""
    sample = prepare(DESIGN.simulate(nobs, generator, draws=count), Specification())
    fits = fit_projected(sample, DESIGN.ranks)
    ml = fit_ml(sample, DESIGN.ranks, tol=1e-4)
    told = replace(fits, column=sides_of(DESIGN, count)[1])
    ratios = {
        "Appendix C": projected_ratio(sample, fits, NULL),
        "true column side": projected_ratio(sample, told, NULL),
        "full likelihood": likelihood_ratio(sample, ml, NULL, thorough=False, tol=1e-4),
    }
    return pd.DataFrame({"T": nobs, **{k: 100.0 * (r.pvalue <= 0.05) for k, r in ratios.items()}})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=2000)
    parser.add_argument("--jobs", type=int, default=None)
    options = parser.parse_args()
    parts = []
    for nobs in (1000, 4000, 16000):
        task, title = partial(rejections, nobs), f"T = {nobs}"
        parts += run_chunks(task, options.draws, nobs, n_jobs=options.jobs, description=title)
    table = pd.concat(parts).groupby("T").mean().round(2)
    table.assign(draws=options.draws).to_csv(RESULTS / "held_side.csv")
    print(table)


if __name__ == "__main__":
    main()
