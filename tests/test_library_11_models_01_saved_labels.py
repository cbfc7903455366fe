"""Exported from nbs/library/11_models/01_saved_labels.ipynb. Edit the notebook, not this file."""

import datetime as dt
import json

import pandas as pd
import pytest

from cmar._models.saved_labels import index_from_json, index_to_json, label_from_json, label_to_json


def test_labels_keep_their_types():
    labels = [
        2001,
        "2001",
        2001.0,
        pd.Period("2001"),
        pd.Timestamp("2001"),
        ("a", 1),
        dt.date(2001, 1, 1),
    ]
    back = [label_from_json(json.loads(json.dumps(label_to_json(k)))) for k in labels]
    assert back == labels and list(map(type, back)) == list(map(type, labels))
    with pytest.raises(ValueError, match="of type frozenset"):
        label_to_json(frozenset("ab"))


def test_a_calendar_keeps_its_holidays():
    calendar = pd.offsets.CustomBusinessDay(holidays=["2020-12-25"])
    days = pd.date_range("2020-12-21", periods=4, freq=calendar, tz="Europe/Rome")
    back = index_from_json(json.loads(json.dumps(index_to_json(days))))
    assert back.equals(days) and str(back[-1] + back.freq) == "2020-12-28 00:00:00+01:00"
