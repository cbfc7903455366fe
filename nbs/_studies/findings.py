"""How often the report's headline is right, on simulated series whose truth is known.

Each draw has a process of its own, with every stable root below 0.9 in modulus. The order is given,
and the steps that do not bear on the headline are skipped.
"""

import zlib
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

import cmar
from cmar._report.steps import Log, weigh
from cmar._report.symptoms import Draws
from cmar._report.verdict import conclude
from cmar._util.parallel import progress_bar
from cmar.theory import MECMProcess, unvec

SHAPE, SIZE, NOBS, BURN = (2, 3), 6, 200, 50


def brisk(
    kind: Any, rng: Generator, ranks: tuple[int, int] | None = None, shape: tuple[int, int] = SHAPE
) -> Any:
    """A random process of the paper's kind whose deviations die out well within the sample."""
    ranks = ranks or (1, int(rng.integers(1, 3)))
    while True:
        process = kind.random(shape, ranks, rng)
        if np.abs(process.free_roots()).max() < 0.9:
            return process


def shocks(rng: Generator) -> np.ndarray:
    """Correlated shocks, with a covariance that is not separable."""
    mix = np.eye(SIZE) + 0.3 * rng.standard_normal((SIZE, SIZE))
    return rng.standard_normal((BURN + NOBS, SIZE)) @ mix


def recursion(coefficient: np.ndarray, rng: Generator) -> np.ndarray:
    path = shocks(rng)
    for t in range(1, len(path)):
        path[t] += coefficient @ path[t - 1]
    return unvec(path[BURN:], SHAPE)


def vecm(beta: np.ndarray, rng: Generator) -> np.ndarray:
    """These relations, each restored at its own speed, and with random feedback on the trends."""
    beta = np.linalg.qr(beta)[0]
    noise = 0.2 * rng.standard_normal(beta.shape)
    alpha = -beta * rng.uniform(0.2, 0.7, beta.shape[1]) + noise - beta @ (beta.T @ noise)
    return recursion(np.eye(SIZE) + alpha @ beta.T, rng)


def c_mar(rng: Generator, nobs: int = NOBS) -> np.ndarray:
    return brisk(cmar.Process, rng).simulate(nobs, rng)


def wide(rng: Generator, shape: tuple[int, int]) -> np.ndarray:
    """A C-MAR of 163 dates, with one or two row relations and at most one column relation."""
    ranks = int(rng.integers(1, min(shape[0], 3))), int(rng.integers(2))
    return brisk(cmar.Process, rng, ranks, shape).simulate(163, rng)


def stationary(rng: Generator) -> np.ndarray:
    axes = np.linalg.qr(rng.standard_normal((SIZE, SIZE)))[0]
    return recursion(axes * rng.uniform(0.5, 0.9, SIZE) @ axes.T, rng)


def with_trend(rng: Generator, rate: float, times: int) -> np.ndarray:
    """A C-MAR plus one more common trend, which filters its shocks `times` times at `rate`."""
    process, trend = brisk(cmar.Process, rng), rng.standard_normal(NOBS)
    for _ in range(times):
        for t in range(1, NOBS):
            trend[t] += rate * trend[t - 1]
    loading = unvec(cmar.theory.complement(process.beta)[:, 0], SHAPE) * np.sqrt(SIZE)
    return process.simulate(NOBS, rng) + trend[:, None, None] * loading


def broken(rng: Generator) -> np.ndarray:
    """The row relation turns by 30 degrees, at a date in the middle third of the sample."""
    first, date = brisk(cmar.Process, rng), int(rng.integers(NOBS // 3, 2 * NOBS // 3))
    turn = np.array([[3**0.5, -1], [1, 3**0.5]]) / 2
    second = cmar.Process(turn @ first.tau, turn @ first.gamma, first.phi, first.theta)
    before = first.simulate(date, rng)
    return np.concatenate([before, second.simulate(NOBS - date, rng, 0, before[-1])])


# How to simulate each case, and the headline that is right for it.
CASES: dict[str, tuple[Callable[[Generator], np.ndarray], str]] = {
    "C-MAR": (c_mar, "relations"),
    "relations only": (lambda rng: vecm(brisk(cmar.Process, rng).beta, rng), "relations"),
    "C-MAR, 4 x 8": (partial(wide, shape=(4, 8)), "relations"),
    "C-MAR, 4 x 18": (partial(wide, shape=(4, 18)), "relations"),
    "C-MAR, 2 x 30": (partial(wide, shape=(2, 30)), "relations"),
    "MECM": (lambda rng: brisk(MECMProcess, rng).simulate(NOBS, rng), "joint"),
    "VECM": (lambda rng: vecm(rng.standard_normal((SIZE, rng.integers(2, 5))), rng), "vector"),
    "walks": (lambda rng: rng.standard_normal((NOBS, *SHAPE)).cumsum(axis=0), "none"),
    "stationary": (stationary, "stationary"),
    "I(2)": (lambda rng: with_trend(rng, 1.0, 2), "I(2)"),
    "explosive": (lambda rng: with_trend(rng, 1.03, 1), "explosive"),
    "differenced": (lambda rng: np.diff(c_mar(rng, NOBS + 1), axis=0), "differenced"),
    "broken": (broken, "unstable"),
}


def draw(rng: Generator, case: str) -> dict[str, bool]:
    simulate, truth = CASES[case]
    x = simulate(rng)
    fit = cmar.select_ranks(x, order=1, progress=False).fit()
    with progress_bar(0, "", False) as bar:
        found = conclude(weigh(fit, False, (), Log(bar), Draws(bootstrap=None, rng=0, n_jobs=1)))
    right = found.headline == truth
    return {
        "right": right,
        "right and confident": right and not found.against,
        "wrong and confident": not right and not found.against,
    }


def line(case: str, draws: int, **options: Any) -> dict[str, Any]:
    """One case's percentages, from a seed of its own."""
    seed = zlib.crc32(case.encode())
    values = cmar.run_study(draw, {"case": [case]}, draws, rng=seed, chunk=5, **options).values
    shares = (100 * values.astype(float).mean()).round(1)
    return {"case": case, **shares, "draws": int(values["right"].count())}


def table(draws: int = 80, **options: Any) -> pd.DataFrame:
    cases = list(CASES)[:draws]  # a trial run of a few draws takes as few cases
    return pd.DataFrame(line(case, draws, **options) for case in cases)
