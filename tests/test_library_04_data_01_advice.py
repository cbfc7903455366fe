"""Exported from nbs/library/04_data/01_advice.ipynb. Edit the notebook, not this file."""

from copy import deepcopy

import pytest

from cmar._data.advice import doubt, remedy


def test_remedies_survive_copying_and_warning():
    with pytest.warns(UserWarning, match="Odd. Pass trim=True to cut.") as caught:
        doubt("Odd.", remedy("to cut", trim=True))
    assert deepcopy(caught[0].message).remedies[0].arguments == {"trim": True}
