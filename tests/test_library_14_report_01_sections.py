"""Exported from nbs/library/14_report/01_sections.ipynb. Edit the notebook, not this file."""

import warnings

import numpy as np
from statsmodels.tsa.stattools import adfuller

import cmar
from cmar._fit.problem import pose
from cmar._report.sections import hypothesis_section, unit_root_table


def test_unit_root_tests_agree_with_statsmodels():
    x = cmar.datasets.load("example")
    line = unit_root_table(pose(x, 3, "constant")).loc["output", "North"]
    with warnings.catch_warnings(action="ignore", category=FutureWarning):
        level = adfuller(x.values[:, 1, 0], 2, "ct", autolag=None)
        change = adfuller(np.diff(x.values[:, 1, 0]), 2, "c", autolag=None)
    assert np.allclose(line.iloc[:4].tolist(), [*level[:2], *change[:2]])


def test_the_reading_follows_the_numbers():
    x = cmar.datasets.load("example")
    for names in (["North", "Centre", "South"], ["South", "Centre", "North"]):
        res = cmar.CMAR(cmar.MatrixSeries(x, columns=names), (1, 2)).fit()
        reading = hypothesis_section(res.test_weak_exogeneity(), res.test_exclusion())[0]
        adjusting, _, rest = reading.partition("no evidence that")
        assert names[0] in adjusting and names[2] not in adjusting and names[2] in rest
    print(reading)
