"""Exported from nbs/library/04_data/04_containers.ipynb. Edit the notebook, not this file."""

import pandas as pd
import pytest

from cmar._data.containers import make_labels, positions, unpack


def test_labels_are_found_or_suggested():
    countries = make_labels(["Belgium", "Germany", "Austria"], 3, "column")
    assert positions(countries, ["Austria", "Belgium"], "column") == [2, 0]
    with pytest.raises(ValueError, match="Did you mean 'Germany'"):
        positions(countries, "germany", "column")
    with pytest.raises(ValueError, match="row label 'a' is a duplicate"):
        make_labels(["a", "b", "a"], 3, "row")


def test_a_tuple_finds_the_label_made_from_it():
    labels = make_labels([("real", "GDP"), ("real", 2), "real", "GDP"], 4, "row")
    assert positions(labels, ("real", 2), "row") == [1]
    assert positions(labels, [("real", "GDP"), "GDP"], "row") == [0, 3]
    assert positions(labels, ("real", "GDP"), "row") == [2, 3]


def test_two_column_levels_in_any_order():
    pairs = [("a", "x"), ("b", "y"), ("b", "x"), ("a", "y")]
    frame = pd.DataFrame([[11, 22, 21, 12]], columns=pd.MultiIndex.from_tuples(pairs))
    assert unpack(frame).values.tolist() == [[[11, 12], [21, 22]]]
    with pytest.raises(ValueError, match="row 'a', column 'y' is missing"):
        unpack(frame.iloc[:, :3])
