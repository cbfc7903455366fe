"""Exported from nbs/library/10_analysis/27_half_lives.ipynb. Edit the notebook, not this file."""

import numpy as np

from cmar._analysis.half_lives import _half_life, _root


def test_the_root_and_the_half_life_undo_each_other():
    lives = np.array([0.2, 1, 30, np.inf])
    assert np.allclose(_half_life(_root(lives)), lives) and _root(lives)[1] == 0.5
