"""Exported from nbs/library/02_theory/02_recursion.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest

from cmar.theory import MECMProcess, Process, vec
from cmar.theory.recursion import propagate


def test_propagate_agrees_with_the_var_in_levels():
    rng = np.random.default_rng(0)
    for model in (Process, MECMProcess):
        for shape, order in [((2, 3), 1), ((3, 1), 3), ((15, 14), 1), ((11, 10), 2)]:
            process = model.random(shape, (1, 1), rng, order=order)
            initial, inputs = rng.normal(size=(order, *shape)), rng.normal(size=(2, 6, *shape))
            coefficients, path = process.var_coefficients(), list(vec(initial))
            for u in vec(inputs[1]):
                path.append(u + sum(a @ path[-lag] for lag, a in enumerate(coefficients, 1)))
            assert np.allclose(vec(propagate(process, initial, inputs)[1]), path[order:])


def test_propagate_broadcasts_leading_axes():
    process, rng = Process.random((2, 3), (1, 2), 0, order=2), np.random.default_rng(0)
    initial, inputs = rng.normal(size=(4, 1, 2, 2, 3)), rng.normal(size=(5, 7, 2, 3))
    paths = propagate(process, initial, inputs)
    assert paths.shape == (4, 5, 7, 2, 3)
    assert np.allclose(paths[3, 2], propagate(process, initial[3, 0], inputs[2]))
    assert propagate(process, initial, inputs[:, :0]).shape == (4, 5, 0, 2, 3)
    with pytest.raises(ValueError, match="leading axes"):
        propagate(process, initial[:, 0], inputs)
