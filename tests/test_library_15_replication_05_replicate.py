"""Exported from nbs/library/15_replication/05_replicate.ipynb. Edit the notebook, not this file."""

from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from cmar._replication.replicate import read_table, replicate


def test_the_command_writes_what_it_shows():
    with TemporaryDirectory() as folder:
        done = replicate(folder, 20, n_jobs=1, paper_only=True, only="table-2", progress=False)
        pd.testing.assert_frame_equal(
            read_table(folder, "table_2"), done.tables["table_2"], rtol=1e-4
        )
        text = Path(folder, "table_2.txt").read_text()
        assert text.rpartition("The CSV file")[0].strip() in repr(done)
    assert done.to_frame().loc[("run", "rejections", "draws"), "value"] == 60
    done.summary().tables[0]
