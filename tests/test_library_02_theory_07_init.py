"""Exported from nbs/library/02_theory/07_init.ipynb. Edit the notebook, not this file."""

import cmar.theory
from cmar.theory import _all_


def test_theory_names_are_documented():
    assert all(getattr(cmar.theory, name).__doc__ for name in cmar.theory.__all__)
    assert set(cmar.theory.__all__) == set(_all_)
