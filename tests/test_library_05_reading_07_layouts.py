"""Exported from nbs/library/05_reading/07_layouts.ipynb. Edit the notebook, not this file."""

import pytest

from cmar._reading.cells import from_text
from cmar._reading.layouts import find_table


def table_in(*lines):
    return find_table(from_text("\n".join(lines)))


def described(table):
    return [(f.name, "across" if f.axis else "down", f.labels) for f in [table.time, *table.fields]]


def test_a_long_table_between_title_and_note():
    long = table_in(
        "Prices", "year,geo,value", "2000,BE,1", "2000,NA,2", "2001,BE,3", "2001,NA,4", "Note"
    )
    assert long.block.shape == (4, 1) and list(long.lines) == [3, 4, 5, 6]
    assert described(long)[2] == ("geo", "down", ["BE", "NA"])


def test_two_header_lines_with_a_merged_cell():
    wide = table_in(",prices,", "year,BE,NA", "2000,1,2", "2001,3,4")
    assert [f.labels for f in wide.fields] == [["prices"], ["BE", "NA"]]


def test_periods_across_with_a_joined_key():
    across = table_in("unit,geo\\TIME\t2000\t2001", "I15,BE\t1\t3 p", "I15,NA\t2\t4")
    assert described(across) == [
        ("time", "across", ["2000", "2001"]),
        ("unit", "down", ["I15"]),
        ("geo", "down", ["BE", "NA"]),
    ]


def test_a_faulty_first_line_stays_data():
    table = table_in("date,a", "2000-13,1.5", "2000-02,2.5", "2000-03,3.5", "2000-04,4.5")
    assert table.time.labels[0] == "2000-13"
    with pytest.raises(ValueError, match="Line 3 has '5' in a column without a heading"):
        table_in("date,a", "2000-01,1", "2000-02,2,5", "2000-03,3")
