"""Exported from nbs/library/13_study/07_resume.ipynb. Edit the notebook, not this file."""

from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from cmar._study.resume import Ledger


def test_a_changed_input_is_named():
    options = {"scale": 1.0}

    def scaled(rng):
        return options["scale"] * rng.normal()

    with TemporaryDirectory() as name:
        Ledger(Path(name), scaled, False, 0, 50).check(lambda: True)
        options["scale"] = 2.0
        with pytest.raises(ValueError, match="its input options differs") as refusal:
            Ledger(Path(name), scaled, False, 0, 50).check(lambda: True)
    str(refusal.value).replace(name, "my-study")
