"""Out-of-sample forecasts of the C-MAR, the MECM, the VECM and four benchmarks, on real panels.

Every panel gets the defaults of `cmar.compare_forecasts` (a constant, a first window of half the
dates that then grows, ranks by BIC on that window), at orders 1 and 2. Nothing is random, so each
design has one draw. A number of `draws` asks for a quick trial: that many one-step forecasts at
order 1, with no search for the ranks.
"""

import os
from itertools import product
from pathlib import Path
from typing import Any

import pandas as pd

import cmar

NEEDS = ["euro-area.csv", "us-fuel.csv"]
MONTHLY = {"horizons": (1, 6, 12)}
G7 = ["Canada", "France", "Germany", "Italy", "Japan", "United Kingdom", "United States"]


def panels() -> dict[str, tuple[cmar.MatrixSeries, dict[str, Any]]]:
    """Each panel, with the options that suit its calendar."""
    pwt = cmar.datasets.load("pwt")
    table = pd.read_csv(Path(os.environ["CMAR_DATA"], "us-fuel.csv"))
    prices = table.pivot(index="date", columns=["row", "column"], values="value")
    fuel = cmar.MatrixSeries(prices, index=pd.PeriodIndex(prices.index, freq="M")).log()
    regions = ["East Coast", "Midwest", "West Coast"]
    demo = cmar.datasets.load("fuel").sel(["regular", "diesel"], regions, "1995-01", "2019-12")
    return {
        "PWT 2 x 3": (pwt.sel(["consumption", "output"], ["Belgium", "Germany", "Austria"]), {}),
        "PWT 3 x 7": (pwt.sel(columns=G7), {}),
        "euro area 2 x 3": (cmar.datasets.load("euro-area"), MONTHLY),
        "US fuel 2 x 3": (demo, MONTHLY),
        "US fuel 4 x 5": (fuel, MONTHLY | {"seasons": 12}),
    }


def race(rng: Any, panel: str, order: int, forecasts: int | None) -> dict[str, Any]:
    """The figures of one contest, as "model|horizon|column"."""
    x, options = panels()[panel]
    if forecasts is not None:
        options = options | {"horizons": (1,), "window": len(x) - forecasts}
        options |= {"ranks": (1, 1), "mecm_ranks": (1, 1), "vecm_rank": 1}
    done = cmar.compare_forecasts(x, order=order, progress=False, **options)
    tests, failures = done.test("C-MAR")["pvalue"], done.failures
    return {
        f"{model}|{h}|{column}": value
        for model in done.table.index
        for h in done.horizons
        for column, value in {
            "ranks": str(done.ranks.get(model, "")),
            "forecasts": len(done.forecasts(model, h)),
            "relative_rmse": done.table.loc[model, h],
            "pvalue_against_cmar": tests.get((model, h)),
            **{word: failures[word].get(model, 0) for word in failures.columns},
        }.items()
    }


def table(draws: int | None = None, **options: Any) -> pd.DataFrame:
    found: dict[tuple, dict[str, Any]] = {}
    for panel, order in product(panels(), (1, 2) if draws is None else (1,)):
        design = {"panel": panel, "order": order, "forecasts": draws}
        (record,) = cmar.run_study(race, [design], 1, rng=0, **options).values.to_dict("records")
        for key, value in record.items():
            model, horizon, column = key.split("|")
            line = {"panel": panel, "order": order, "model": model, "ranks": "", "horizon": horizon}
            found.setdefault((panel, order, model, horizon), line)[column] = value
    return pd.DataFrame(found.values()).round(4)
