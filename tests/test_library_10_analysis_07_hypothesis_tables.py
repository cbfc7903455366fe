"""Exported from nbs/library/10_analysis/07_hypothesis_tables.ipynb. Edit the notebook, not this file."""

import pytest

import cmar

res = cmar.CMAR(cmar.datasets.load("example"), ranks=(1, 2)).fit()


def test_a_line_of_a_table_is_a_single_test():
    table = res.test_exclusion()
    assert list(table.index) == ["consumption", "output", "North", "Centre", "South"]
    assert list(table.columns) == ["statistic", "df", "pvalue", "chi2_pvalue"]
    single = res.test(theta=["North", "South"])
    assert table.loc["Centre"].tolist() == pytest.approx(single.to_frame().iloc[0].tolist())
    numbered = cmar.MatrixSeries(res.data.values, rows=[0, 1], columns=[0, 1, 2])
    again = cmar.CMAR(numbered, (1, 2)).fit()
    assert again.test_exclusion(bootstrap=0).loc["column 1", "statistic"] == pytest.approx(
        single.statistic
    )
    assert again.test_exclusion(side="column").loc[1, "statistic"] == pytest.approx(
        single.statistic
    )
