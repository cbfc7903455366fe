"""Exported from nbs/library/13_study/04_designs.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest

from cmar._study.designs import check_call, expand


def test_a_grid_is_every_combination():
    arguments, fields, labels = expand({"nobs": [50, 100], "scale": {"unit": np.eye(2)}})
    assert fields == ["nobs", "scale"] and labels == [(50, "unit"), (100, "unit")]
    assert arguments[1]["nobs"] == 100 and arguments[1]["scale"].shape == (2, 2)
    assert expand([{"shape": (4, 3)}, {"shape": (6, 5)}])[2] == [("(4, 3)",), ("(6, 5)",)]
    with pytest.raises(ValueError, match="cannot be called as"):
        check_call(lambda rng, nobs: 0, arguments)
