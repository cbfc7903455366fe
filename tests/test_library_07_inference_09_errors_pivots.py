"""Exported from nbs/library/07_inference/09_errors_pivots.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._inference.errors.pivots import CLEAR

none = np.empty((1, 0))
long = cmar.Process([0, -0.15, 0.15], [0, 1, -1], none, none).simulate(300, rng=0)
windows = [cmar.CMAR(long[start : start + 100], (1, 0)).fit() for start in range(0, 201, 10)]


def test_the_summary_points_out_a_pivot_that_is_statistically_zero():
    advised = 0
    for res in windows:
        solid, spreads = res.normalize(rows=["row2"]), np.sqrt(np.diag(res.sigma_row))
        t, f = (
            (solid.gamma / solid.bse.gamma).iloc[0, 0],
            solid.gamma.iloc[0, 0] * spreads[0] / spreads[1],
        )
        weak = res.gamma.iloc[0, 0] == 1 and abs(t) < CLEAR and abs(f) < 0.4
        if weak or abs(t) > CLEAR:
            assert ("normalize(rows=['row2'])" in " ".join(str(res).split())) == weak
        assert "normalize" not in str(solid) or abs(solid.gamma.iloc[2, 0]) > 2
        advised += weak
    assert advised > 5
