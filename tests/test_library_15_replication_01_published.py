"""Exported from nbs/library/15_replication/01_published.ipynb. Edit the notebook, not this file."""

import numpy as np

from cmar._replication.experiments import both_pairs, hypotheses
from cmar._replication.published import (
    DESIGNS,
    TABLE_1,
    TABLE_2,
    TABLE_3,
    published,
)


def test_the_copy_is_consistent():
    assert np.allclose(published(1).groupby(["design", "T"]).sum(), 100)
    assert list(TABLE_1) == [design for design in DESIGNS if len(both_pairs(*design)) == 2]
    assert {*TABLE_2, *TABLE_3} == set(hypotheses())
