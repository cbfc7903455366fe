"""Exported from nbs/library/13_study/03_designs.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest

from cmar._study.designs import check_call, expand, run_chunk
from cmar._study.results import draw_generator


def test_a_grid_is_every_combination():
    arguments, fields, labels = expand({"nobs": [50, 100], "scale": {"unit": np.eye(2)}})
    assert fields == ["nobs", "scale"] and labels == [(50, "unit"), (100, "unit")]
    assert arguments[1]["nobs"] == 100 and arguments[1]["scale"].shape == (2, 2)
    assert expand([{"shape": (4, 3)}, {"shape": (6, 5)}])[2] == [("(4, 3)",), ("(6, 5)",)]
    with pytest.raises(ValueError, match="cannot be called as"):
        check_call(lambda rng, nobs: 0, arguments)


def test_one_bad_draw_does_not_spoil_its_stack():
    def inverses(rngs):
        matrices = np.array([[[rng.integers(4)]] for rng in rngs], dtype=float)
        return {"inverse": np.linalg.inv(matrices)[:, 0, 0]}

    records = run_chunk(inverses, {}, 0, range(20), stacked=True).records
    numbers = [draw_generator(0, draw).integers(4) for draw in range(20)]
    assert 0 in numbers
    assert records == [{"inverse": 1 / k} if k else "LinAlgError: Singular matrix" for k in numbers]
