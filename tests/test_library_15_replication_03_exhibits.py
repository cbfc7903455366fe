"""Exported from nbs/library/15_replication/03_exhibits.ipynb. Edit the notebook, not this file."""

import numpy as np
import pandas as pd
from statsmodels.stats.proportion import proportions_ztest

from cmar._replication.exhibits import _box, for_print, gap, rejection_table
from cmar._replication.published import NOBS, published


def test_a_gap_is_the_two_sample_z_statistic():
    assert np.isclose(gap(40.0, 200, 49.2), proportions_ztest([80, 246], [200, 500])[0])
    assert gap(100.0, 500, 100.0) == 0


def test_the_error_of_a_median():
    sample = pd.Series(np.random.default_rng(0).standard_normal(40_000))
    assert np.isclose(_box(sample, sample)["median_se"], np.sqrt(np.pi / 2 / 40_000), rtol=0.15)


def test_a_failed_draw_is_left_out_of_a_share():
    index = pd.MultiIndex.from_product([NOBS, range(5)], names=["nobs", "draw"])
    nulls = published(2).index.unique("null")
    draws = pd.DataFrame({null: [True, False, False, False, np.nan] * 3 for null in nulls}, index)
    table = rejection_table(2, {"projected": draws})
    assert (table["projected"] == 25).all() and (table["draws"] == 4).all()
    assert np.allclose(table["projected_se"], 100 * np.sqrt(0.25 * 0.75 / 4))
    assert for_print("table_2", table).iloc[0].tolist() == ["5.6", "25.0 (21.7)", "1.7"]
