"""Exported from nbs/library/13_study/06_inputs.ipynb. Edit the notebook, not this file."""

import numpy as np
import pandas as pd

import cmar
from cmar._study.inputs import fingerprint


def test_a_fingerprint_follows_the_contents_alone():
    x = cmar.datasets.load("example")
    res, frame = cmar.CMAR(x, (1, 2)).fit(), x.to_frame()
    before = fingerprint(res)
    res.summary(), res.resid, res.forecast(2)
    assert fingerprint(res) == before == fingerprint(cmar.CMAR(x, (1, 2)).fit()) is not None
    assert fingerprint(cmar.CMAR(x, (1, 1)).fit()) != before
    assert fingerprint(frame) == fingerprint(pd.concat([frame[[c]] for c in frame], axis=1))
    assert fingerprint(frame) != fingerprint(frame + np.eye(*frame.shape) * 1e-9)
