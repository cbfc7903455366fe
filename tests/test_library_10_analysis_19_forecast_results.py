"""Exported from nbs/library/10_analysis/19_forecast_results.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar


def test_only_the_logged_part_is_exponentiated():
    logs = cmar.CMAR(cmar.datasets.load("example"), (1, 2)).fit().forecast(3, bootstrap=0)
    mixed, plain = logs.exp(100, rows="output").to_frame(), logs.to_frame()
    assert np.allclose(mixed.xs("consumption", level="row"), plain.xs("consumption", level="row"))
    ends = [frame.xs("output", level="row")[["lower", "upper"]] for frame in (mixed, plain)]
    assert np.allclose(100 * np.log(ends[0]), ends[1])
    assert np.allclose(100 * np.log(logs.exp(100).median), logs.mean)
