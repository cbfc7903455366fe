"""Exported from nbs/library/10_analysis/14_outliers.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._analysis.outliers import studentized


def test_a_planted_outlier_is_named_and_its_impulses_remove_it():
    x = cmar.datasets.load("example")
    values = x.values.copy()
    values[100, 1, 2] += 8
    spoilt = cmar.MatrixSeries(values, x.rows, x.columns, x.index)
    found = cmar.CMAR(spoilt, (1, 2)).fit().outliers()
    assert found.index[0] == x.index[100] and tuple(found.iloc[0, :2]) == ("output", "South")
    assert cmar.CMAR(spoilt, (1, 2), impulses=found).fit().outliers().empty
    found


def test_normal_shocks_raise_a_false_alarm_at_about_the_level():
    shocks = np.random.default_rng(1).normal(size=(100, 2000, 6)) * np.logspace(-3, 3, 6)
    shocks -= shocks.mean(axis=0)
    marked = studentized(shocks.reshape(100, -1), 0.05 / 600)[1].reshape(shocks.shape)
    assert abs(marked.any(axis=(0, 2)).mean() - 0.05) < 3 * np.sqrt(0.05 * 0.95 / 2000)
