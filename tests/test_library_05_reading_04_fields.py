"""Exported from nbs/library/05_reading/04_fields.ipynb. Edit the notebook, not this file."""

import numpy as np

from cmar._reading.cells import Dialect
from cmar._reading.fields import ACROSS, DOWN, Field, Layout, filtered


def test_a_filter_keeps_values_with_their_labels():
    years, places = (
        Field.of("time", ACROSS, [2000, 2001]),
        Field.of("geo", DOWN, ["BE", "AT", "DE"]),
    )
    table = Layout(
        np.arange(6).reshape(3, 2), years, [places], np.arange(2, 5), Dialect(), "across"
    )
    part = filtered(table, {"GEO": ["DE", "BE"]})
    assert part.block.tolist() == [[0, 1], [4, 5]] and part.fields[0].labels == ["BE", "DE"]
    assert part.where_is(part.fields[0], 1) == "Line 4"
