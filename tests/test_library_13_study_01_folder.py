"""Exported from nbs/library/13_study/01_folder.ipynb. Edit the notebook, not this file."""

from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from cmar._study.folder import Chunk, claim, load_chunk, save_chunk


def test_a_folder_keeps_every_digit_and_one_study():
    with TemporaryDirectory() as name:
        folder = Path(name)
        claim(folder, {"seed": 1, "function": "f"})
        chunk = Chunk([{"x": 0.1 + 0.2, "y": "both"}, "ValueError: singular"], [], 0.5)
        save_chunk(folder / "a.json", chunk)
        assert load_chunk(folder / "a.json", 2) == chunk
        (folder / "a.json").write_text('{"records": [')
        assert load_chunk(folder / "a.json", 2) is None
        with pytest.raises(ValueError, match="different study: its seed differs"):
            claim(folder, {"seed": 2, "function": "f"})
