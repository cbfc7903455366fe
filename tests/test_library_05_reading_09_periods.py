"""Exported from nbs/library/05_reading/09_periods.ipynb. Edit the notebook, not this file."""

import pytest

from cmar._reading.cells import from_text
from cmar._reading.layouts import find_table
from cmar._reading.periods import at_frequency, dates_of


def test_one_frequency_is_picked_and_none_is_made():
    table = find_table(from_text("date,output\n2000,8\n2000-Q1,1\n2000-Q2,2"))
    with pytest.raises(ValueError, match="mix frequencies.*frequency='Q', or frequency='A'"):
        dates_of(table, None)
    quarterly = at_frequency(table, "Q")
    assert list(dates_of(quarterly, None, "Q").astype(str)) == ["2000Q1", "2000Q2"]
    with pytest.raises(ValueError, match="does not convert"):
        dates_of(quarterly, None, "M")
