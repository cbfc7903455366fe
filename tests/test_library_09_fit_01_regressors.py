"""Exported from nbs/library/09_fit/01_regressors.ipynb. Edit the notebook, not this file."""

import numpy as np
import pandas as pd
import pytest

import cmar
from cmar._data.series import MatrixSeries
from cmar._fit.regressors import date_positions, read_exog


def test_a_quarter_is_a_calendar_quarter_whatever_the_anchor():
    stamps = pd.date_range("1982-01-01", periods=8, freq="QS-OCT")
    for date in ["1983Q1", "1983-01", "1983M01", pd.Period("1983Q1"), stamps[4]]:
        assert date_positions(stamps, date, "breaks") == (4,)
        assert date_positions(stamps.to_period("Q-DEC"), date, "breaks") == (4,)
    with pytest.raises(ValueError, match="1983 covers 4 dates"):
        date_positions(stamps, [1983], "breaks")


def test_dated_regressors_are_matched_by_date():
    x = cmar.datasets.load("example")
    dates = pd.period_range(x.index[0] - 5, periods=210)
    oil = pd.Series(np.cos(np.arange(210)), dates, name="oil")
    stamps = dates.to_timestamp(how="end").normalize()
    forms = [oil, oil[::-1], {"oil": oil}, oil.set_axis(stamps), oil.set_axis(dates.astype(str))]
    forms += [
        form.rename_axis("when").reset_index() for form in forms if not isinstance(form, dict)
    ]
    forms.append(MatrixSeries(oil.to_numpy()[:, None, None], ["oil"], ["world"], dates))
    for form in forms:
        values, names = read_exog(form, x.index)
        assert names == ("oil",) and np.array_equal(values[:, 0], oil[5:205])
    with pytest.raises(ValueError, match="no line for 1975Q1"):
        read_exog(oil[6:], x.index)


def test_only_what_would_be_misread_is_refused():
    x = cmar.datasets.load("example")
    z, lines = np.cos(np.arange(200)), pd.RangeIndex(200)
    fiscal = pd.period_range("1975Q1", periods=200, freq="Q-MAR")
    years = pd.DataFrame({"year": x.index.year, "oil": z})
    clock = pd.DataFrame({"time": 1975 + lines / 4, "oil": z}, x.index)
    for index, table in [
        (lines, pd.DataFrame({"oil": z}, lines[::-1])),
        (lines, pd.DataFrame({"oil": z}, [*range(100), *range(100)])),
        (fiscal, pd.DataFrame({"oil": z}, fiscal.astype(str))),
        (fiscal.astype(str), pd.DataFrame({"oil": z}, fiscal)),
        (x.index, years),
        (lines, years),
        (x.index, years.set_axis(x.index)),
        (x.index, clock),
    ]:
        values, names = read_exog(table, index)
        assert names == tuple(table) and np.array_equal(values, table)
    for index, table, why in [
        (lines, pd.Series(z, x.index[::-1]), "not in order"),
        (lines, pd.Series(z, 2024 - lines), "not in order"),
        (lines, years[::-1], "not in order"),
        (x.index, pd.Series(z, fiscal), "another frequency or calendar"),
        (x.index, years[::-1], "several lines"),
        (x.index, years.assign(quarter=x.index.quarter), "several lines"),
    ]:
        with pytest.raises(ValueError, match=why):
            read_exog(table, index)
    trending = cmar.CMAR(x, (1, 1), exog=years).fit()
    assert trending.forecast(1, {"year": [2025], "oil": [0]}).mean.shape == (1, 2, 3)
