"""Every script in nbs/_studies still runs, and gives tables like those stored in nbs/results."""

import pandas as pd
import pytest

from nbs._studies import NAMES, RESULTS, missing
from nbs._studies.__main__ import main

pytestmark = pytest.mark.usefixtures("few_draws")


@pytest.mark.filterwarnings("error:.* draws failed")
@pytest.mark.parametrize("name", NAMES)
def test_two_draws_give_the_stored_columns(name, tmp_path):
    if absent := missing(name):
        pytest.skip(f"the folder CMAR_DATA lacks {', '.join(absent)}")
    assert main([name, "--draws", "2", "--out", str(tmp_path)]) == 0
    files = list(tmp_path.glob("*.csv"))
    assert files
    for file in files:
        found, stored = pd.read_csv(file), pd.read_csv(RESULTS / file.name)
        assert len(found) > 0 and set(found.columns) == set(stored.columns)


def test_an_unknown_study_is_named(capsys):
    with pytest.raises(SystemExit):
        main(["band"])
    assert "no study 'band'. Choose from" in capsys.readouterr().err
