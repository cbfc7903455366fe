"""Exported from nbs/library/13_study/03_results.ipynb. Edit the notebook, not this file."""

import numpy as np
import pandas as pd

from cmar._study.results import StudyResults


def test_means_and_errors_leave_out_only_what_is_missing():
    index = pd.MultiIndex.from_product([[100], range(4)], names=["nobs", "draw"])
    values = pd.DataFrame({"x": [1, 2, 6, np.nan], "pick": ["a", "b", "a", None]}, index)
    failures = pd.DataFrame({"nobs": [100], "draw": [3], "error": ["ValueError: singular"]})
    study = StudyResults(values, failures, pd.Series(), 4, 0, 0.0)
    assert np.allclose(study.mean.loc[100], [3, 2 / 3, 1 / 3])
    assert np.isclose(study.se.loc[100, "x"], np.sqrt(7 / 3))
    assert study.count.loc[100].tolist() == [3, 3, 3]
    assert "1 x ValueError: singular" in repr(study)
    study
