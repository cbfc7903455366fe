"""What a marked assignment is made of.

Each other module here defines `assignment(rng)`, which yields these parts with numbers drawn
from `rng`. Every task states all that it needs, so that one mistake costs its points only once.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

import cmar

VARIABLES = ["output", "prices", "wages", "credit"]
PLACES = ["Arden", "Brill", "Corve", "Dunmere", "Esker"]


@dataclass
class Given:
    """Text, and perhaps code that students run but cannot change, with the files that it reads."""

    text: str
    code: str = ""
    files: dict[str, str] = field(default_factory=dict)


@dataclass
class Mark:
    """Points for an expression that must equal what it gives after the model solution.

    `truth` is the same value by another route. The solution must give it, or nothing is written.
    """

    points: int
    expression: str
    tolerance: float = 1e-6
    truth: Any = None


@dataclass
class Task:
    """A problem that nbgrader marks.

    A slip is (text in the solution, what a student might write, the marks that it should lose).
    """

    text: str
    solution: str
    marks: list[Mark]
    slips: list[tuple[str, str, list[int]]]


@dataclass
class Written:
    """A question for a person to mark, by a scheme of (points, what earns them)."""

    text: str
    scheme: list[tuple[int, str]]


Parts = Iterator[Given | Task | Written]


def pick(rng: np.random.Generator, options: Any) -> Any:
    return list(options)[rng.integers(len(options))]


def arrays(**named: Any) -> str:
    """Code that defines some matrices, one row to a line."""
    lines = []
    for name, matrix in named.items():
        rows = "".join(f"    {row},\n" for row in (np.round(matrix, 10) + 0.0).tolist())
        lines.append(f"{name} = np.array([\n{rows}])")
    return "\n".join(lines)


def side(rng: np.random.Generator, size: int, rank: int) -> tuple[np.ndarray, np.ndarray]:
    """An adjustment and relations with short entries, whose gaps close at a brisk rate."""
    while True:
        relations = np.vstack(
            [np.eye(rank), -rng.choice([0.5, 0.8, 1.2, 1.5], (size - rank, rank))]
        )
        adjustment = rng.choice([-0.1, -0.05, 0.05, 0.1], (size, rank))
        adjustment[:rank] -= np.diag(rng.choice([0.25, 0.3, 0.4, 0.5], rank))
        roots = np.abs(np.linalg.eigvals(np.eye(rank) + relations.T @ adjustment))
        if 0.3 < roots.min() and roots.max() < 0.8:
            return adjustment, relations


def process(rng: np.random.Generator, shape: tuple, ranks: tuple) -> cmar.Process:
    """A C-MAR that can be printed exactly, with correlated shocks."""
    covariances = [rng.choice([0.3, 0.4, 0.5]) * (1 - np.eye(k)) + np.eye(k) for k in shape]
    matrices = *side(rng, shape[0], ranks[0]), *side(rng, shape[1], ranks[1])
    return cmar.Process(*matrices, sigma_row=covariances[0], sigma_col=covariances[1])


def labelled(values: np.ndarray) -> cmar.MatrixSeries:
    """Simulated values as quarters from 1960, under invented names."""
    dates, (m, n) = pd.period_range("1960Q1", periods=len(values), freq="Q"), values.shape[1:]
    return cmar.MatrixSeries(values.round(4), VARIABLES[:m], PLACES[:n], dates)


def data(text: str, x: cmar.MatrixSeries) -> Given:
    """A series as the file data.csv, which the assignment reads as `x`."""
    lines = [
        f"{x.index[t]},{x.rows[i]},{x.columns[j]},{value}"
        for (t, i, j), value in np.ndenumerate(x.values)
    ]
    table = "\n".join(["date,row,column,value", *lines, ""])
    return Given(text, 'x = cmar.read("data.csv")\nx', {"data.csv": table})
