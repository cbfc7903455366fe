"""Exported from nbs/library/04_data/01_advice.ipynb. Edit the notebook, not this file."""

from copy import deepcopy

import pytest

from cmar._data.advice import ReadError, doubt, remedy


def test_a_caller_can_spell_the_remedies():
    error = ReadError("Odd.", remedy("to cut", trim=True, log=False), remedy(missing="keep"))
    sentence = error.worded(lambda name, value: f"{name}: {value}", " & ")
    assert sentence == " Pass trim: True & log: False to cut, or missing: keep."


def test_remedies_survive_copying_and_warning():
    with pytest.warns(UserWarning, match="Odd. Pass trim=True to cut.") as caught:
        doubt("Odd.", remedy("to cut", trim=True))
    assert deepcopy(caught[0].message).remedies[0].arguments == {"trim": True}
