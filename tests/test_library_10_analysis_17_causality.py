"""Exported from nbs/library/10_analysis/17_causality.ipynb. Edit the notebook, not this file."""

import pytest

import cmar

res = cmar.CMAR(cmar.datasets.load("example"), ranks=(1, 2)).fit()


def test_a_line_of_the_table_is_a_single_test_in_any_spelling():
    table = res.test_causality(bootstrap=19)
    assert list(table.index) == ["consumption", "output", "North", "Centre", "South"]
    cells = [("consumption", "South"), ("output", "South")]
    single = res.test_causality(cells, ["North", "Centre"], bootstrap=19)
    assert table.loc["South", ["statistic", "pvalue"]].tolist() == [single.statistic, single.pvalue]
    flipped = cmar.CMAR(res.data.values.swapaxes(1, 2), (2, 1)).fit()
    same = flipped.test_causality("row3", bootstrap=19)
    assert same.statistic == pytest.approx(single.statistic, rel=1e-3)


def test_bad_causes_are_explained():
    for arguments, message in (
        (["output", "North"], "share cells"),
        (["West"], "no row or column 'West'"),
        ([["consumption", "output"]], "a cell of their own"),
    ):
        with pytest.raises(ValueError, match=message):
            res.test_causality(*arguments)
    with pytest.raises(ValueError, match=r"Write \(0, None\) for the row"):
        cmar.CMAR(
            cmar.MatrixSeries(res.data.values, [0, 1], [0, 1, 2]), (1, 2)
        ).fit().test_causality(0)
    with pytest.raises(ValueError, match="needs draws"):
        res.test_causality(bootstrap=0)


def test_every_model_finds_that_output_leads():
    for model in cmar.MECM, cmar.VECM:
        fit = model(res.data, (1, 2), order=2).fit()
        assert fit.test_causality("output", "consumption", bootstrap=19).pvalue == 1 / 20
