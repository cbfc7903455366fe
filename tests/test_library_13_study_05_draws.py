"""Exported from nbs/library/13_study/05_draws.ipynb. Edit the notebook, not this file."""

import numpy as np

from cmar._study.draws import run_chunk
from cmar._study.results import draw_generator


def test_one_bad_draw_does_not_spoil_its_stack():
    def inverses(rngs):
        matrices = np.array([[[rng.integers(4)]] for rng in rngs], dtype=float)
        return {"inverse": np.linalg.inv(matrices)[:, 0, 0]}

    records = run_chunk(inverses, {}, 0, range(20), stacked=True).records
    numbers = [draw_generator(0, draw).integers(4) for draw in range(20)]
    assert 0 in numbers
    assert records == [{"inverse": 1 / k} if k else "LinAlgError: Singular matrix" for k in numbers]
