"""Exported from nbs/library/05_reading/08_roles.ipynb. Edit the notebook, not this file."""

import pytest

from cmar._reading.cells import from_text
from cmar._reading.layouts import find_table
from cmar._reading.roles import find_sides


def table_in(*lines):
    return find_table(from_text("\n".join(lines)))


panel = ["key,code,country,unit,item,year,value"] + [
    f"{country[0]}.{item[0]},{country[:2]},{country},EUR,{item},{year},1.5"
    for country in ("Belgium", "Austria")
    for item in ("wages", "prices")
    for year in (2000, 2001)
]


def sides(*lines, row=None, column=None, rows=None, columns=None):
    table, at = find_sides(table_in(*lines), row, column, rows, columns, None)
    return tuple(table.fields[k].labels for k in at)


def test_places_go_in_the_columns_by_name_or_code():
    assert sides(*panel) == (["wages", "prices"], ["Belgium", "Austria"])
    assert sides(*panel, columns=["Be"]) == (["wages", "prices"], ["Be", "Au"])
    assert sides(*panel, row="COUNTRY") == (["Belgium", "Austria"], ["wages", "prices"])


def test_joined_names_split_where_they_fill_a_matrix():
    data = ["2000,1,2,3,4", "2001,5,6,7,8"]
    assert sides("year,real_gdp_BE,real_gdp_AT,cpi_BE,cpi_AT", *data) == (
        ["real_gdp", "cpi"],
        ["BE", "AT"],
    )
    assert sides("year,a_b,c_d,e_f,g_h", *data) == (["a_b", "c_d", "e_f", "g_h"], ["col1"])


def test_three_fields_need_a_choice():
    with pytest.raises(
        ValueError, match="'country', 'unit' and 'item' all vary.*where={'unit': 'EUR'}"
    ):
        sides(*panel, *[line.replace("EUR", "USD") for line in panel[1:]])
