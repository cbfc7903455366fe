"""Exported from nbs/library/06_estimation/07_compressed.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.compressed import compress
from cmar._estimation.terms import Specification


def test_compressed_dates_keep_the_cross_products():
    x = cmar.datasets.load("example").values
    found = compress(x, Specification(1, "restricted-trend"), np.empty((200, 0)))
    blocks = found.blocks[0] * np.outer(found.rows, found.columns)
    changes, levels = blocks.reshape(13, 2, 6).swapaxes(0, 1)
    true = np.diff(x, axis=0).reshape(199, 6)
    assert np.allclose(changes.T @ changes, np.cov(true.T, bias=True))
    trend = np.vander(np.arange(199.0), 2)
    net = x[:-1].reshape(199, 6) - trend @ np.linalg.lstsq(trend, x[:-1].reshape(199, 6), None)[0]
    assert np.allclose(levels.T @ changes, net.T @ true / 199)
