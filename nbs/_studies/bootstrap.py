"""Size of the chi-square and wild-bootstrap tests when the shocks break the model's assumptions.

The fixed design of Section 5.3 at T = 500, fitted by `ml`, with its three true nulls. Each test
has 19 bootstrap draws, the fewest that give a test at the 5% level: more draws would add power,
which is not measured here. The table is in per cent.
"""

from typing import Any

import numpy as np
import pandas as pd

from cmar._estimation.estimate import Estimate
from cmar._estimation.resample import bootstrap_pvalue, resample
from cmar._estimation.restricted import UNRESTRICTED, Restrictions
from cmar._estimation.sample import prepare
from cmar._estimation.search import fit_ml
from cmar._estimation.sides import Fits, sides_of
from cmar._estimation.terms import Specification
from cmar._inference.hypotheses.bootstrap import retest
from cmar._inference.hypotheses.ratio import likelihood_ratio
from cmar._util.checks import Array

from ._shared import FIXED, batched
from .hypotheses import TRUE

NOBS, BURN, BOOTSTRAP = 500, 100, 19
COLUMNS = ("chi-square", "bootstrap", "full search differs")
SHAPE, SPEC = (NOBS + BURN, *FIXED.shape), Specification()


def non_separable(generator: np.random.Generator) -> Array:
    """Independent cells, with standard deviation 3 where the row and column numbers are equal."""
    return generator.standard_normal(SHAPE) * (1 + 2 * np.eye(*FIXED.shape))


def garch(generator: np.random.Generator) -> Array:
    """Independent cells, each GARCH(1, 1) with weights 0.3 on the news and 0.65 on the past."""
    shocks, variance = generator.standard_normal(SHAPE), np.ones(FIXED.shape)
    for shock in shocks:
        shock *= np.sqrt(variance)
        variance = 0.05 + 0.3 * shock**2 + 0.65 * variance
    return shocks


SHOCKS = {"non-separable": non_separable, "GARCH": garch}


def wild_series(
    x: Array, fits: Fits, null: Restrictions, generator: np.random.Generator
) -> tuple[Array, Estimate]:
    """Bootstrap series from the restricted fit of each draw, as one stack, and the last fit."""
    stacks, pivots = [], ((), ())
    for i, values in enumerate(x):
        run = float(fits.llf[i]), int(fits.n_iter[i]), str(fits.stop[i])
        fit = Estimate(values, np.empty((NOBS, 0)), SPEC, fits.process(i), pivots, "ml", *run, null)
        stacks.append(resample(fit, BOOTSTRAP, generator))
    return np.concatenate(stacks), fit


def quick_retest(series: Array, null: Restrictions) -> Array:
    """`retest` with one start for each fit, which saves most of the time at this length."""
    sample = prepare(series, SPEC)
    start = sides_of(FIXED, len(sample))[1]
    fits = fit_ml(sample, FIXED.ranks, starts=[start], thorough=False, tol=1e-3)
    return likelihood_ratio(sample, fits, null, thorough=False, tol=1e-3).statistic


def rejections(generator: np.random.Generator, count: int, kind: str) -> dict[str, float]:
    """How often each 5% test rejects each hypothesis, in a batch of samples.

    These are the steps of `res.test(bootstrap=19)`, with the draws stacked for speed.
    The first bootstrap series of each draw also gets the full search, to see if that matters.
    """
    shocks = np.array([SHOCKS[kind](generator) for _ in range(count)])
    x = FIXED.simulate(NOBS, burn=BURN, shocks=shocks, draws=count)
    sample = prepare(x, SPEC)
    fits, rates = fit_ml(sample, FIXED.ranks), {}
    for name, null in list(TRUE.items())[:3]:
        ratio = likelihood_ratio(sample, fits, null)
        series, fit = wild_series(x, ratio.restricted, null, generator)
        draws = quick_retest(series, null).reshape(count, BOOTSTRAP)
        differs = abs(retest(series[::BOOTSTRAP], fit, UNRESTRICTED) - draws[:, 0]) > 0.01
        pvalues = np.array(list(map(bootstrap_pvalue, ratio.statistic, draws)))
        events = zip(COLUMNS, (ratio.pvalue <= 0.05, pvalues <= 0.05, differs), strict=True)
        rates |= {f"{test}: {name}": 100 * event.mean() for test, event in events}
    return rates


def table(draws: int = 2000, **options: Any) -> pd.DataFrame:
    lines = []
    for seed, kind in enumerate(SHOCKS):
        rates, count = batched(rejections, {"kind": kind}, draws, seed, size=40, **options)
        for name in list(TRUE)[:3]:
            found = {test: rates[f"{test}: {name}"] for test in COLUMNS}
            lines.append({"shocks": kind, "hypothesis": name, **found, "draws": count})
    return pd.DataFrame(lines).round(2)
