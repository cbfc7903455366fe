"""Exported from nbs/library/05_reading/03_numbers.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest

from cmar._reading.cells import Dialect
from cmar._reading.numbers import parse_numbers


def numbers(*cells, decimal=None, **dialect):
    return parse_numbers(np.array(cells, dtype=object), decimal, Dialect(**dialect))[0].tolist()


def test_one_value_settles_the_decimal_mark():
    assert numbers("1.234", "0,5", "1 234,5", "(2,5)", "4,1 %") == [1234, 0.5, 1234.5, -2.5, 4.1]
    assert numbers("1,234", "0.5", "1'234.5", "$1,234,567", "1e-3") == [
        1234,
        0.5,
        1234.5,
        1234567,
        0.001,
    ]
    with pytest.raises(ValueError, match="'1,234' is ambiguous.*decimal="):
        numbers("1,234", "5,678", delimiter="\t")
    assert numbers("1,234", decimal=",") == [1.234] and numbers("1,234", decimal=".") == [1234]


def test_text_is_not_taken_for_a_number():
    cells = np.array(
        ["2.5", "0.5", "1,5", "1.5 m", "1.2.3", "12 34", "inf", "-", "e5"], dtype=object
    )
    assert parse_numbers(cells, None, Dialect())[1].tolist() == [False] * 2 + [True] * 5 + [
        False,
        True,
    ]
    assert np.allclose(
        numbers("2.72 b", ": c", ": b@C", "3 e@N", ": @C", flags=True),
        [2.72, np.nan, np.nan, 3, np.nan],
        equal_nan=True,
    )
