"""Exported from nbs/library/10_analysis/04_restrictions.ipynb. Edit the notebook, not this file."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import cmar
from cmar._analysis.restrictions import (
    Axis,
    describe,
    imposed,
    read_restriction,
    read_vectors,
)
from cmar._estimation.restricted import Restriction


def test_every_spelling_gives_the_same_matrix():
    regions = pd.Index(["North", "Centre", "South"])
    gap = np.array([[1], [0], [-1]])
    by_label = {"South": -1, "North": 1}
    for given in (by_label, [by_label], pd.Series(by_label), [1, 0, -1], gap, pd.DataFrame(gap)):
        assert_array_equal(read_vectors(given, regions, "theta", "column"), gap)
    two = np.eye(3)[:, [0, 2]]
    for given in (["North", "South"], regions.drop("Centre"), pd.DataFrame(two, regions)[::-1]):
        assert_array_equal(read_vectors(given, regions, "phi", "column"), two)
    assert_array_equal(read_vectors([0, 2], pd.RangeIndex(3), "phi", "column"), two)
    with pytest.raises(ValueError, match="could be labels or too few coefficients"):
        read_vectors([1, 0], pd.RangeIndex(3), "phi", "column")
    assert_array_equal(read_vectors(pd.Index([0, 1]), pd.RangeIndex(3), "", ""), np.eye(3)[:, :2])
    with pytest.raises(
        ValueError, match="In phi: There is no column 'Center'. Did you mean 'Centre'"
    ):
        read_vectors(["North", "Center"], regions, "phi", "column")


def test_numbers_and_tuples_as_labels():
    with pytest.warns(cmar.CmarWarning, match=r"tau=\[1, 2\] is read as one vector"):
        assert_array_equal(read_vectors([1, 2], pd.Index([1, 2]), "tau", "row"), [[1], [2]])
    pairs = [("DE", "east"), ("DE", "west"), ("FR", "all")]
    labels = cmar.MatrixSeries(np.zeros((5, 3, 1)), rows=pairs).rows
    for given in (pairs[1], [pairs[1]], {pairs[1]: 1}):
        assert_array_equal(read_vectors(given, labels, "tau", "row"), np.eye(3)[:, [1]])
    assert_array_equal(read_vectors(pairs[::2], labels, "tau", "row"), np.eye(3)[:, ::2])


def test_impossible_hypotheses_are_named():
    axis = Axis("column", pd.Index(["North", "Centre", "South"]), 2, np.ones(3))
    refusals = {
        "theta is left a span of dimension 1, but the column rank is 2": {"theta": "North"},
        "outside the span": {"theta": ["North", "Centre"], "theta_contains": "South"},
        "phi is rank-deficient": {"phi": ["North", {"North": 2}]},
        "phi spans all 3 columns": {"phi": np.eye(3)},
    }
    for message, arguments in refusals.items():
        with pytest.raises(ValueError, match=message):
            imposed(axis, Restriction(), read_restriction(axis, arguments))


def test_hypotheses_read_as_sentences():
    axis = Axis("column", pd.Index(["North", "Centre", "South"]), 2, np.ones(3))
    arguments = {"theta_contains": {"North": 1, "South": -0.5}, "phi": ["North", "Centre"]}
    assert describe(read_restriction(axis, arguments), axis) == [
        "(North - 0.5 South) is a column relation",
        "South does not adjust to any column relation",
    ]
    numbered = describe(
        Restriction(span=np.array([[-1.0], [2.0]])), Axis("row", pd.RangeIndex(2), 1, np.ones(2))
    )
    assert numbered == ["every row relation is a multiple of (-[0] + 2 [1])"]
