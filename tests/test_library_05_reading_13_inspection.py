"""Exported from nbs/library/05_reading/13_inspection.ipynb. Edit the notebook, not this file."""

import io

from cmar._reading.inspection import inspect
from cmar._reading.reader import read

lines = ["geo,item,unit,year,value"] + [
    f"{geo},{item},{unit},{year},{year - 1990}.5"
    for geo, first in (("BE", 2000), ("AT", 2001))
    for item in ("prices", "wages")
    for unit in ("EUR", "USD")
    for year in range(first, 2005)
]


def test_the_call_that_is_found_reads_the_file():
    found = inspect(io.StringIO("\n".join(lines)))
    assert found.arguments == {"where": {"unit": "EUR"}, "trim": True}
    assert read(io.StringIO("\n".join(lines)), **found.arguments).equals(found.data)
    assert found.series.loc[("wages", "AT")].tolist() == ["2001", "2004", 4, 0]
    assert found.fields.role.to_dict() == {
        "year": "dates", "variable": "values", "geo": "columns", "item": "rows", "unit": "constant",
    }  # fmt: skip
