"""How often each method finds the true pair of ranks at T = 100, in per cent.

The designs are the five of the paper's Table 1. Every draw has new parameters. The full grid and
the constant are tried on a fifth of the draws.
"""

from typing import Any

import numpy as np
import pandas as pd

from cmar import run_study
from cmar._estimation.estimate import criteria, parameter_count
from cmar._estimation.sample import prepare
from cmar._estimation.terms import Specification
from cmar._inference.ranks.search import candidate_pairs, choose_ranks
from cmar._inference.ranks.two_step import check_pairs
from cmar.theory import Process, admissible_pairs, total_rank

from ._shared import seed_of

DESIGNS = [
    ((4, 3), (2, 2)),
    ((6, 5), (2, 2)),
    ((6, 5), (3, 3)),
    ((8, 7), (2, 2)),
    ((8, 7), (3, 3)),
]
QUICK = {"thorough": False, "tol": 1e-3}


def paths(rngs: list[np.random.Generator], shape: tuple, ranks: tuple) -> np.ndarray:
    return np.array([Process.random(shape, ranks, rng).simulate(100, rng) for rng in rngs])


def main_rates(rngs: list[np.random.Generator], shape: tuple, ranks: tuple) -> dict:
    """The two steps and BIC."""
    values, plain = paths(rngs, shape, ranks), Specification()
    sample, pairs = prepare(values, plain), admissible_pairs(shape, total_rank(shape, ranks))
    given, search = (
        choose_ranks(sample, plain, pairs, tol=1e-3),
        choose_ranks(sample, plain, **QUICK),
    )
    right = (search.ranks == ranks).all(axis=1)
    return {
        "two steps given r": check_pairs(values, pairs, plain).outcome == str(ranks),
        "bic given r": (given.ranks == ranks).all(axis=1),
        "bic": right,
        "bic too low": (search.ranks <= ranks).all(axis=1) & ~right,
        "pairs fitted": np.isfinite(search.values).sum(axis=(1, 2)) / len(candidate_pairs(shape)),
    }


def other_rates(rngs: list[np.random.Generator], shape: tuple, ranks: tuple) -> dict:
    """The three criteria on the full grid, and the default search with a constant."""
    values, plain, constant = (
        paths(rngs, shape, ranks),
        Specification(),
        Specification(1, "constant"),
    )
    sample, pairs = prepare(values, plain), candidate_pairs(shape)
    llf = choose_ranks(sample, plain, pairs, **QUICK).grid.llf
    chosen = {}
    for name in ("bic", "hqic", "aic"):
        charges = [criteria(0, parameter_count(shape, k, plain), sample.nobs)[name] for k in pairs]
        chosen[name] = np.array(pairs)[(charges - 2 * llf[(..., *np.transpose(pairs))]).argmin(1)]
    searched = choose_ranks(sample, plain, **QUICK).ranks
    found = {"search agrees": (chosen["bic"] == searched).all(axis=1)}
    found |= {f"grid {name}": (pair == ranks).all(axis=1) for name, pair in chosen.items()}
    search = choose_ranks(prepare(values, constant), constant, tol=1e-3)
    return found | {"bic with constant": (search.ranks == ranks).all(axis=1)}


def table(draws: int = 500, **options: Any) -> pd.DataFrame:
    lines = []
    for number, (shape, ranks) in enumerate(DESIGNS):
        line = {"shape": shape, "ranks": ranks}
        options |= {"rng": seed_of(1, number), "stacked": True, "chunk": 250}
        main = run_study(main_rates, [line], draws, **options)
        other = run_study(other_rates, [line], max(1, draws // 5), **options)
        rates = 100 * pd.concat([main.mean.iloc[0], other.mean.iloc[0]])
        lines.append(line | {"draws": main.count.iloc[0, 0], **rates})
    return pd.DataFrame(lines).round(1)
