"""Exported from nbs/library/14_report/05_sections.ipynb. Edit the notebook, not this file."""

import cmar
from cmar._display.tables import Table
from cmar._report.sections import hypothesis_section


def test_the_reading_follows_the_numbers():
    x = cmar.datasets.load("example")
    for names in (["North", "Centre", "South"], ["South", "Centre", "North"]):
        res = cmar.CMAR(cmar.MatrixSeries(x, columns=names), (1, 2)).fit()
        reading = hypothesis_section(res.test_weak_exogeneity(), res.test_exclusion())[0]
        adjusting, _, rest = reading.partition("no evidence that")
        assert names[0] in adjusting and names[2] not in adjusting and names[2] in rest
    print(reading)


def test_a_doubtful_chi_square_is_marked():
    table = Table({"pvalue": [0.0001, 0.017, 0.4]}, index=["a", "b", "c"])
    assert "a and b adjust to" in hypothesis_section(table, table)[0]
    marked = hypothesis_section(table, table, "The sample is short.")[0]
    assert "a adjusts to" in marked and "doubtful chi-square alone, b may adjust" in marked
