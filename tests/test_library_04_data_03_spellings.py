"""Exported from nbs/library/04_data/03_spellings.ipynb. Edit the notebook, not this file."""

import pandas as pd
import pytest

from cmar._data.spellings import parse_dates


def test_every_spelling_of_a_month_agrees():
    months = pd.period_range("1998-11", periods=30, freq="M")
    shapes = "%Y-%m|%YM%m|%b-%Y|%b-%y|%B %Y|%Y%m|%m/%Y|%m.%Y|%Y.%m|%Y:%m|%Y %b|%Y-%m-%d|%Y%m%d"
    shapes += "|%d/%m/%Y|%m/%d/%Y|%d.%m.%y|%d%b%Y|%b %d, %Y|%A, %d %B %Y|%Y-%m-%dT%H:%M:%SZ"
    for stamps in (months.start_time, months.end_time):
        for shape in shapes.split("|"):
            assert parse_dates(list(stamps.strftime(shape))).equals(months), shape
    serials = (months.start_time - pd.Timestamp("1899-12-30")).days
    assert parse_dates([str(days) for days in serials]).equals(months)


def test_quarters_years_and_positions():
    quarters = pd.period_range("1999Q3", periods=8, freq="Q")
    for shape in ["%YQ%q", "%Y-Q%q", "Q%q-%Y", "%qQ%y", "%Y:%q", "%Y.%q", "%Y%q", "%Y-%m-%d"]:
        assert parse_dates(list(quarters.strftime(shape))).equals(quarters), shape
    assert parse_dates([str(1999.5 + k / 4) for k in range(8)]).equals(quarters)
    assert list(parse_dates(["31/12/1999", "31/12/2000", "31/12/2001"])) == [1999, 2000, 2001]
    assert list(parse_dates(["1,999", "2,000", "2,001"])) == [1999, 2000, 2001]
    assert list(parse_dates(["1", "2", "3"])) == [1, 2, 3]


def test_an_ambiguous_date_is_not_guessed():
    texts = ["01/01/2000", "01/02/2000", "01/03/2000"]
    with pytest.raises(ValueError, match="'01/02/2000' is ambiguous.*dayfirst=True"):
        parse_dates(texts)
    assert str(parse_dates(texts, dayfirst=True)[2]) == "2000-03"
    assert parse_dates(texts, dayfirst=False)[2] == pd.Timestamp("2000-01-03")
