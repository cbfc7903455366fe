"""Exported from nbs/library/05_reading/12_reader.ipynb. Edit the notebook, not this file."""

import io

import numpy as np
import pytest

from cmar._reading.reader import read


def read_lines(*lines, **options):
    return read(io.StringIO("\n".join(lines)), **options)


long = ["date,row,column,value"] + [
    f"2000-0{t},{row},{column},{t}{i}{j}.5"
    for t in range(1, 6)
    for i, row in enumerate(["prices", "wages"])
    for j, column in enumerate(["BE", "NA"])
]


def test_the_order_of_lines_does_not_matter():
    x = read_lines(*long)
    assert x.values[2].tolist() == [[300.5, 301.5], [310.5, 311.5]]
    assert read_lines(long[0], *long[:0:-1]).equals(x)
    assert read_lines(x.to_frame().to_csv(sep=";", decimal=",")).equals(x)


def test_faults_are_named_by_date_row_and_column():
    cell = "date 2000-02, row 'prices', column 'NA'"
    with pytest.raises(ValueError, match=f"duplicate at {cell} .lines 7 and 22"):
        read_lines(*long, long[6])
    with pytest.raises(ValueError, match=f"{cell} is missing"):
        read_lines(*long[:6], *long[7:])
    with pytest.raises(ValueError, match="period 2000-02 is skipped"):
        read_lines(*long[:5], *long[9:])


def test_ragged_ends_go_and_gaps_stay_only_on_request():
    with pytest.raises(ValueError, match="trim=True"):
        read_lines(long[0], *long[2:-1])
    assert read_lines(long[0], *long[2:-1], trim=True).equals(read_lines(*long)[1:-1])
    kept = read_lines(*long[:5], *long[10:], missing="keep")
    assert np.isnan(kept.values).sum(axis=(1, 2)).tolist() == [0, 4, 1, 0, 0]
