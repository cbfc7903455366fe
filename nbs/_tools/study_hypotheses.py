"""Size and power of the restriction tests on the fixed design of Section 5.3.

Both estimators see the same draws. Writes nbs/results/hypotheses.csv, in per cent.
"""

import argparse
from functools import partial
from pathlib import Path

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
from cmar._util.parallel import run_chunks
from cmar.theory import Process, complement

RESULTS = Path(__file__).resolve().parents[1] / "results"
DESIGN = Process(
    tau=np.array([[0, 0], [0, 0], [-0.5, 0], [0, -0.5]]),
    gamma=np.array([[-1, 0], [1, -0.5], [0.5, -0.5], [0, 1]]),
    phi=np.array([[0, 0], [-0.2, 0], [0, -0.2]]),
    theta=np.array([[-1, -0.5], [1, 0.5], [0, 1]]),
)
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


def rejections(nobs: int, count: int, generator: np.random.Generator) -> pd.DataFrame:
    """One line for each draw and hypothesis: whether each 5% test rejects."""
    sample = prepare(DESIGN.simulate(nobs, generator, draws=count), Specification())
    ml, projected = fit_ml(sample, DESIGN.ranks), fit_projected(sample, DESIGN.ranks)
    parts = []
    for name, null in (TRUE | FALSE).items():
        line = {"T": nobs, "hypothesis": name, "true": name in TRUE, "projected": np.nan}
        if not all(null):
            line["projected"] = 100.0 * (projected_ratio(sample, projected, null).pvalue <= 0.05)
        line["ml"] = 100.0 * (likelihood_ratio(sample, ml, null).pvalue <= 0.05)
        parts.append(pd.DataFrame(line))
    return pd.concat(parts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=2000)
    parser.add_argument("--jobs", type=int, default=None)
    options = parser.parse_args()
    parts = []
    for nobs in (100, 500):
        task, title = partial(rejections, nobs), f"T = {nobs}"
        parts += run_chunks(task, options.draws, nobs, n_jobs=options.jobs, description=title)
    table = pd.concat(parts).groupby(["T", "hypothesis", "true"], sort=False).mean().round(2)
    table.assign(draws=options.draws).to_csv(RESULTS / "hypotheses.csv")
    print(table)


if __name__ == "__main__":
    main()
