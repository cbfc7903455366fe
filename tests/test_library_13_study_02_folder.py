"""Exported from nbs/library/13_study/02_folder.ipynb. Edit the notebook, not this file."""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from cmar._study.folder import claim, recorded


def test_of_many_claims_at_once_exactly_one_wins():
    with TemporaryDirectory() as name, ThreadPoolExecutor(4) as pool:
        for trial in range(10):
            folder = Path(name, str(trial))
            owners = list(pool.map(claim, [folder] * 4, [{"seed": seed} for seed in range(4)]))
            assert owners == [recorded(folder)] * 4 and os.listdir(folder) == ["study.json"]
