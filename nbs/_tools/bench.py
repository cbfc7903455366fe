"""Measure speed and memory in one run, as ratios to baselines timed beside them."""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")

import argparse
import compileall
import platform
import subprocess
import sys
import time
import tracemalloc
import warnings
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd
import statsmodels
from notebooks import NBS, ROOT
from statsmodels.tsa.vector_ar.vecm import VECM

import cmar
from cmar.theory import total_rank, vec

Line = tuple[str, float, float, str]  # what, measured, target, the detail behind the measure
RANKS = (2, 2)
LARGE = f"""
import resource, time, cmar
x = cmar.Process.random((100, 100), {RANKS}, rng=0).simulate(500, rng=0)
start = time.process_time()
cmar.CMAR(x, {RANKS}, deterministic="none").fit()
print(time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def seconds(*tasks: Callable[[], object], repeats: int = 5) -> np.ndarray:
    """The best CPU time of each task. They take turns, so that a busy moment hits them alike."""
    times = np.empty((repeats, len(tasks)))
    for k, j in np.ndindex(times.shape):
        start = time.process_time()
        tasks[j]()
        times[k, j] = time.process_time() - start
    return times.min(axis=0)


def series(shape: tuple[int, int], nobs: int, draws: int) -> Iterator[np.ndarray]:
    for seed in range(draws):
        yield cmar.Process.random(shape, RANKS, rng=seed).simulate(nobs, rng=seed)


def fit(x: np.ndarray) -> object:
    return cmar.CMAR(x, RANKS, deterministic="none").fit()


def vecm(x: np.ndarray) -> Callable[[], object]:
    y, rank = vec(x), total_rank(x.shape[1:], RANKS)
    return lambda: VECM(y, k_ar_diff=0, coint_rank=rank, deterministic="n").fit()


def cross_product(x: np.ndarray) -> Callable[[], object]:
    y = np.hstack([np.diff(vec(x), axis=0), vec(x)[:-1]])
    return lambda: y.T @ y


def peak(task: Callable[[], object]) -> int:
    tracemalloc.start()
    task()
    size = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return size


def ratio(what: str, pairs: list[np.ndarray], target: float) -> Line:
    """The pair of times whose ratio is the median."""
    ours, theirs = sorted(pairs, key=lambda pair: pair[0] / pair[1])[len(pairs) // 2]
    return what, ours / theirs, target, f"{1e3 * ours:,.2f} ms against {1e3 * theirs:,.2f} ms"


def memory_ratio(what: str, large: int, small: int, target: float) -> Line:
    return what, large / small, target, f"{large / 2**20:.1f} MiB against {small / 2**20:.1f} MiB"


def python(code: str) -> str:
    """What a fresh process prints."""
    command, env = [sys.executable, "-W", "ignore", "-c", code], {"PYTHONPATH": str(ROOT)}
    options = {"check": True, "capture_output": True, "text": True, "env": os.environ | env}
    return subprocess.run(command, cwd=ROOT, **options).stdout


def fits(draws: int) -> Iterator[Line]:
    for shape, nobs, target in ((8, 7), 1_000, 2), ((8, 7), 10_000, 0.6), ((20, 20), 1_000, 0.6):
        pairs = [seconds(partial(fit, x), vecm(x)) for x in series(shape, nobs, draws)]
        yield ratio(f"{shape[0]} x {shape[1]}, T = {nobs:,}: time / statsmodels", pairs, target)


def growth() -> Iterator[Line]:
    (x,) = series((8, 7), 100_000, 1)
    long, short = partial(fit, x), partial(fit, x[:10_000])
    yield ratio(
        "8 x 7, T = 100,000: time / one cross-product", [seconds(long, cross_product(x))], 4
    )
    yield ratio("8 x 7: time at T = 100,000 / at 10,000", [seconds(long, short)], 12)
    yield memory_ratio("8 x 7: memory at T = 100,000 / at 10,000", peak(long), peak(short), 12)


def large() -> Iterator[Line]:
    time, size = map(float, python(LARGE).split())
    size /= 2**30 if sys.platform == "darwin" else 2**20
    yield "100 x 100, T = 500: peak GiB of the process", size, 1, f"{time:.0f} s"


def fuel_prices() -> tuple[cmar.MatrixSeries, Callable[[], object]]:
    """The README's panel, and statsmodels' fit to it."""
    regions = ["East Coast", "Midwest", "West Coast"]
    x = cmar.datasets.load("fuel").sel(["regular", "diesel"], regions, start="1995", end="2019")
    y = vec(x.values)
    return x, lambda: VECM(y, k_ar_diff=1, coint_rank=5, deterministic="co").fit()


def bootstraps() -> Iterator[Line]:
    (x, baseline), draws = fuel_prices(), 499
    for model in cmar.CMAR, cmar.VECM:
        test = partial(model(x, (1, 2), order=2).fit().test, gamma=[1, -1], progress=False)
        tasks = partial(test, bootstrap=draws), partial(test, bootstrap=0)
        drawn, plain = seconds(*tasks, repeats=3)
        pair = np.array([(drawn - plain) / draws, seconds(baseline, repeats=20)[0]])
        yield ratio(f"A draw of {model.__name__}'s test / statsmodels", [pair], 2)


def analysis() -> Iterator[Line]:
    x, baseline = fuel_prices()
    (ours,) = seconds(lambda: str(cmar.analyze(x, progress=False)), repeats=2)  # the first imports
    pair = np.array([ours, seconds(baseline, repeats=20)[0]])
    yield ratio("analyze / statsmodels", [pair], 8_000)


def wide() -> Iterator[Line]:
    x = cmar.Process.random((4, 18), (1, 2), rng=0, order=2).simulate(163, rng=0)
    res = cmar.CMAR(x, (1, 2), order=2).fit()
    test = partial(res.test, tau=np.eye(4)[:, 1:], progress=False)
    for name, task in ("summary", res.summary), ("test", test):
        yield f"A {name}, 4 x 18, T = 163: seconds", seconds(task, repeats=1)[0], 20, "order 2"


def windows() -> Iterator[Line]:
    fuel = cmar.datasets.load("fuel")
    x = fuel.sel(list(fuel.rows[:3]), list(fuel.columns[:4]), start="1995", end="2019")

    def whole() -> cmar.CMARResults:
        return cmar.CMAR(x, (1, 2), order=2).fit()

    pair = seconds(partial(whole().recursive, progress=False), whole, repeats=3)
    yield ratio("recursive(), 3 x 4 / one fit", [pair], 10)


def scenarios() -> Iterator[Line]:
    res = cmar.CMAR(fuel_prices()[0], (1, 2), order=2).fit()

    def held(steps: int) -> object:
        path = np.full(steps, res.data.values[-1, 0, 0])
        return res.forecast(steps, given={("regular", "East Coast"): path}).se

    long, short = partial(held, 120), partial(held, 12)
    yield ratio("forecast(given=), 120 steps / 12: time", [seconds(long, short, repeats=1)], 15)
    yield memory_ratio("forecast(given=), 120 steps / 12: memory", peak(long), peak(short), 15)


def responses() -> Iterator[Line]:
    x = cmar.Process.random((30, 30), RANKS, rng=0).simulate(200, rng=1)
    irf = cmar.CMAR(x, RANKS).fit().irf(covariance="model")
    what = "irf().to_frame(), 30 x 30: memory / its numbers"
    yield memory_ratio(what, peak(irf.to_frame), irf.values.nbytes, 2)


def imports() -> Iterator[Line]:
    compileall.compile_dir(ROOT / "cmar", quiet=1)  # so that no import pays for compiling
    timed = "import time; t = time.process_time(); import {}; print(time.process_time() - t)"
    names = "cmar; cmar.CMAR", "numpy, pandas, scipy.linalg"
    times = [np.array([float(python(timed.format(name))) for name in names]) for _ in range(5)]
    yield ratio("Loading cmar.CMAR / numpy, pandas, scipy.linalg", times, 1.3)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="parts to run, such as fits or wide (all)")
    parser.add_argument("--draws", type=int, default=9, help="parameter draws for each median")
    parser.add_argument("--save", action="store_true", help="store the table for the guide page")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    others = growth, large, bootstraps, analysis, wide, windows, scenarios, responses, imports
    parts, lines = {"fits": fits(arguments.draws)} | {part.__name__: part() for part in others}, []
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part {min(unknown)!r}. Choose from {', '.join(parts)}.")
    for name in arguments.parts or parts:
        for what, measured, target, detail in parts[name]:
            verdict = "met" if measured <= target else "MISSED"
            print(f"{what:48} {measured:8.2f}  target {target:<5} {verdict:6} {detail}", flush=True)
            lines.append((what, round(measured, 2), target, detail))
    machine = (
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, "
        f"Python {platform.python_version()}, NumPy {np.__version__}, "
        f"statsmodels {statsmodels.__version__}"
    )
    print(machine)
    if arguments.save:
        table = pd.DataFrame(lines, columns=["measure", "result", "target", "detail"])
        table, path = table.assign(machine=machine), NBS / "results" / "bench.csv"
        if arguments.parts:  # the other lines stay, and all keep their places
            table = pd.concat([pd.read_csv(path), table]).groupby("measure", sort=False).last()
        table.to_csv(path, index=bool(arguments.parts))


if __name__ == "__main__":
    main()
