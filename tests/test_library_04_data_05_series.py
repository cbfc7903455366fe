"""Exported from nbs/library/04_data/05_series.ipynb. Edit the notebook, not this file."""

import pickle

import numpy as np
import pandas as pd
import pytest

from cmar._data.series import MatrixSeries, as_series

walks = np.random.default_rng(0).standard_normal((40, 2, 3)).cumsum(axis=0)
quarters = pd.period_range("2010Q1", periods=40, freq="Q")
x = MatrixSeries(walks, ["prices", "wages"], ["North", "Centre", "South"], quarters)


def test_vec_stacks_columns():
    A, B = np.arange(4.0).reshape(2, 2), np.arange(9.0).reshape(3, 3)
    product = MatrixSeries(A @ x.values @ B.T)
    assert np.allclose(product.vec().values, np.kron(B, A) @ x.vec().values)
    assert list(x.vec().rows[:3]) == ["prices (North)", "wages (North)", "prices (Centre)"]


def test_labels_follow_values():
    assert x.sel("wages", "South", "2011Q1", "2011Q1").values.item() == walks[4, 1, 2]
    assert x.transpose()[4].loc["South", "wages"] == walks[4, 1, 2]
    assert x.to_frame().loc["2011Q1", ("wages", "South")] == walks[4, 1, 2]
    assert x.diff().index[0] == quarters[1] and x[4:].index[0] == quarters[4]


def test_a_series_cannot_be_changed():
    assert not np.shares_memory(x.values, walks)
    copy = pickle.loads(pickle.dumps(x))
    assert copy.equals(x) and not copy.equals(x.diff())
    with pytest.raises(ValueError, match="read-only"):
        copy.values[0, 0, 0] = 1.0


def test_renaming_an_axis_of_a_table_leaves_the_series_alone():
    matrix, frame = x[0], x.to_frame()
    matrix.index.name = matrix.columns.name = frame.index.name = x.rows.name = "renamed"
    assert matrix.index.name == "renamed"
    assert x.rows.name is None and x.columns.name is None and x.index.name is None


def test_frames_come_back_whole():
    assert as_series(x.to_frame()).equals(x)
    assert as_series(x.to_frame()["wages"]).shape == (40, 3, 1)
    assert as_series(x.to_frame().rename(index=str)).equals(x)
    with pytest.raises(ValueError, match="period 2011Q1 is skipped"):
        as_series(x.to_frame().drop(quarters[4]))
    with pytest.raises(ValueError, match="time axis is in the wrong place"):
        as_series(x.to_frame().T)


def test_a_bad_value_is_named():
    frame = x.to_frame()
    frame.iloc[4, 5] = np.nan
    with pytest.raises(ValueError, match="date 2011Q1, row 'wages', column 'South' is missing"):
        as_series(frame)


def test_gaps_are_kept_only_on_request():
    frame = x.to_frame().drop(quarters[9])
    frame.iloc[4, 5] = np.nan
    with pytest.raises(ValueError, match="missing='keep'"):
        MatrixSeries(frame)
    kept = as_series(frame, "keep")
    assert kept.index.equals(quarters) and np.isnan(kept.values).sum() == 1 + 6
    assert pickle.loads(pickle.dumps(kept)).equals(kept) and not kept.equals(x)
    assert np.isnan(kept.transpose().diff().vec().values).sum() == 2 + 12
    assert as_series(kept[10:]).equals(x[10:])
    with pytest.raises(ValueError, match="2011Q1.*7 such values.*missing='skip'"):
        as_series(kept)
