"""What several studies use: the paper's fixed design, and ways to seed and batch the draws."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

import cmar

FIXED = cmar.Process(  # the design of the paper's Section 5.3
    tau=[[0, 0], [0, 0], [-0.5, 0], [0, -0.5]],
    gamma=[[-1, 0], [1, -0.5], [0.5, -0.5], [0, 1]],
    phi=[[0, 0], [-0.2, 0], [0, -0.2]],
    theta=[[-1, -0.5], [1, 0.5], [0, 1]],
)


def seed_of(*numbers: int, bits: int = 32) -> int:
    """One seed from several numbers: the one that NumPy makes of them as a list."""
    return sum(int(number) << (bits * place) for place, number in enumerate(numbers))


def batched(
    function: Callable[..., Any],
    design: dict[str, Any],
    draws: int,
    seed: int,
    size: int = 100,
    **options: Any,
) -> tuple[pd.Series, int]:
    """The means of a study whose draws are batches of samples, and the number of samples.

    `function(rng, count, **design)` simulates `count` samples as one stack, and returns its mean
    statistics. `draws` is rounded up to whole batches.
    """
    size = min(size, draws)
    seed = seed_of(*np.random.default_rng(seed).integers(2**63, size=4), bits=64)
    batches = -(-draws // size)
    study = cmar.run_study(
        function, [design | {"count": size}], batches, rng=seed, chunk=1, **options
    )
    return study.mean.iloc[0], size * (batches - len(study.failures))
