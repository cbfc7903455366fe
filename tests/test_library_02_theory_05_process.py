"""Exported from nbs/library/02_theory/05_process.ipynb. Edit the notebook, not this file."""

import numpy as np
from scipy import stats

from cmar.theory.process import Process


def test_random_follows_the_design_of_section_5():
    rng = np.random.default_rng(0)
    tau, gamma = rng.normal(size=(2, 20_000, 3, 2))
    tau[:, 0] = 0
    radius = np.abs(np.linalg.eigvals(np.eye(2) + gamma.swapaxes(1, 2) @ tau)).max(axis=1)
    drawn = [Process.random((3, 1), (2, 0), rng) for _ in range(300)]
    assert all(not p.tau[0].any() and p.tau[1:].all() for p in drawn)
    assert stats.ks_2samp(radius[radius < 1], [abs(p.free_roots()[0]) for p in drawn]).pvalue > 0.01
    for name, plain in (("tau", tau), ("gamma", gamma)):
        sizes = [np.linalg.norm(getattr(p, name)) for p in drawn]
        assert stats.ks_2samp(np.linalg.norm(plain[radius < 1], axis=(1, 2)), sizes).pvalue > 0.01
