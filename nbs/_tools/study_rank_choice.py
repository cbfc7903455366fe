"""How often each method finds the true pair of ranks at T = 100.

The designs are the five of the paper's Table 1. Every draw has new parameters. The full grid and
the constant are tried on a fifth of the draws. Writes nbs/results/rank_choice.csv.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

from cmar._estimation.estimate import criteria, parameter_count
from cmar._estimation.sample import prepare
from cmar._estimation.terms import Specification
from cmar._inference.ranks.search import candidate_pairs, choose_ranks
from cmar._inference.ranks.two_step import check_pairs
from cmar.theory import Process, admissible_pairs, total_rank

TARGET = Path(__file__).resolve().parents[1] / "results" / "rank_choice.csv"
DESIGNS = [
    ((4, 3), (2, 2)),
    ((6, 5), (2, 2)),
    ((6, 5), (3, 3)),
    ((8, 7), (2, 2)),
    ((8, 7), (3, 3)),
]
QUICK = {"thorough": False, "tol": 1e-3}


def main_rates(values: np.ndarray, ranks: tuple) -> tuple[dict, np.ndarray]:
    """The two steps and BIC; and the pairs that the search chose."""
    shape, plain = values.shape[2:], Specification()
    sample, pairs = prepare(values, plain), admissible_pairs(shape, total_rank(shape, ranks))
    given, search = (
        choose_ranks(sample, plain, pairs, tol=1e-3),
        choose_ranks(sample, plain, **QUICK),
    )
    right = (search.ranks == ranks).all(axis=1)
    found = {
        "two steps given r": check_pairs(values, pairs, plain).outcome == str(ranks),
        "bic given r": (given.ranks == ranks).all(axis=1),
        "bic": right,
        "bic too low": (search.ranks <= ranks).all(axis=1) & ~right,
        "pairs fitted": np.isfinite(search.values).sum(axis=(1, 2)) / len(candidate_pairs(shape)),
    }
    return found, search.ranks


def other_rates(values: np.ndarray, ranks: tuple, searched: np.ndarray) -> dict:
    """The three criteria on the full grid, and the search with a constant."""
    shape, plain, constant = values.shape[2:], Specification(), Specification(1, "constant")
    sample, pairs = prepare(values, plain), candidate_pairs(shape)
    llf = choose_ranks(sample, plain, pairs, **QUICK).grid.llf
    chosen = {}
    for name in ("bic", "hqic", "aic"):
        charges = [criteria(0, parameter_count(shape, k, plain), sample.nobs)[name] for k in pairs]
        chosen[name] = np.array(pairs)[(charges - 2 * llf[(..., *np.transpose(pairs))]).argmin(1)]
    found = {"search agrees": (chosen["bic"] == searched).all(axis=1)}
    found |= {f"grid {name}": (pair == ranks).all(axis=1) for name, pair in chosen.items()}
    search = choose_ranks(prepare(values, constant), constant, **QUICK)
    return found | {"bic with constant": (search.ranks == ranks).all(axis=1)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=500)
    draws, lines = parser.parse_args().draws, []
    for number, (shape, ranks) in enumerate(DESIGNS):
        rng, fifth = np.random.default_rng([1, number]), slice(max(1, draws // 5))
        paths = np.array(
            [Process.random(shape, ranks, rng).simulate(100, rng) for _ in range(draws)]
        )
        found, searched = main_rates(paths, ranks)
        found |= other_rates(paths[fifth], ranks, searched[fifth])
        rates = {name: round(100 * np.mean(values), 1) for name, values in found.items()}
        lines.append({"shape": shape, "ranks": ranks, "draws": draws, **rates})
        pd.DataFrame(lines).to_csv(TARGET, index=False)


if __name__ == "__main__":
    main()
