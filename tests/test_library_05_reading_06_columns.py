"""Exported from nbs/library/05_reading/06_columns.ipynb. Edit the notebook, not this file."""

import pytest

from cmar._reading.cells import from_text
from cmar._reading.columns import Hints, undated


def columns_of(*lines):
    grid = from_text("\n".join(lines)).grid
    return list(grid[0]), grid[1:]


def test_stacked_series_are_not_taken_for_one():
    names, grid = columns_of("id,output", "1,1.5", "2,7.5", "1,1.6", "2,7.7", "1,1.8", "2,7.6")
    with pytest.raises(ValueError, match="no dates.*time=.*column='id'"):
        undated(names, grid, [0, 1], Hints())
    assert list(undated(names, grid, [1], Hints(keys=["id"])).codes) == [0, 0, 1, 1, 2, 2]
