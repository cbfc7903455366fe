"""Exported from nbs/library/10_analysis/05_hypotheses.ipynb. Edit the notebook, not this file."""

import pytest

import cmar
from cmar._analysis.hypotheses import exclusion, run_test

res = cmar.CMAR(cmar.datasets.load("example"), ranks=(1, 2)).fit()


def test_the_restricted_fit_obeys_the_null():
    test = run_test(res, gamma={"consumption": 1, "output": -1}, phi=["North", "Centre"])
    assert test.restricted.gamma["relation 1"].tolist() == pytest.approx([1, -1], abs=1e-15)
    assert test.restricted.phi.loc["South"].tolist() == [0, 0]
    assert test.statistic == pytest.approx(2 * (res.llf - test.restricted.llf), abs=1e-6)
    assert test.df == res.df_model - test.restricted.df_model == 3
    assert test.unrestricted is res and test.pvalue == test.chi2_pvalue


def test_a_line_of_a_table_is_a_single_test():
    table = exclusion(res)
    assert list(table.index) == ["consumption", "output", "North", "Centre", "South"]
    assert list(table.columns) == ["statistic", "df", "pvalue"]
    single = run_test(res, theta=["North", "South"])
    assert table.loc["Centre"].tolist() == pytest.approx([single.statistic, 2, single.pvalue])
    numbered = cmar.MatrixSeries(res.data.values, rows=[0, 1], columns=[0, 1, 2])
    again = cmar.CMAR(numbered, (1, 2)).fit()
    assert exclusion(again).loc["column 1", "statistic"] == pytest.approx(single.statistic)
    assert exclusion(again, side="column").loc[1, "statistic"] == pytest.approx(single.statistic)
