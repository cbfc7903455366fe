"""Exported from nbs/library/03_display/05_tables.ipynb. Edit the notebook, not this file."""

import pickle
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from cmar._display.tables import Summary, Table, as_html, excerpt


def test_an_excerpt_keeps_what_is_named_and_unfolds_the_rest():
    long = Table({"square": np.arange(50) ** 2})
    part = excerpt(long, 3, keep=[40])
    assert list(part.index) == [0, 1, 40] and "3 of 50 lines" in part.note
    assert "2401" in part.to_html() and "2401" not in part.to_text()
    assert len(excerpt(long, 49)) == 50 and "<details>" not in excerpt(long, 49).to_html()


def test_every_format_has_every_section_in_order():
    nested = Summary(
        "Whole",
        Summary("Lead", "first", lead=True),
        Summary("Next", Table({"a": [7]}), name="next"),
    )
    for shown in (nested.to_text(), nested.to_html(), nested.to_latex()):
        places = [shown.index(word) for word in ("Whole", "Lead", "first", "Next", "7")]
        assert places == sorted(places)
    assert "1. Next" in nested.to_text() and 'href="#next"' in as_html(nested, page=True)
    assert len(nested.tables) == 1 and nested.to_frame()["value"].tolist() == [7]


awkward = Table(
    {"statistic": [-1.5, np.nan], "pvalue": [0.00002, 0.5]}, "Tests", index=["<b>R&D_1%", "$x$"]
)
awkward


def test_labels_stay_text_in_every_format():
    summary = Summary("A & B", "1 < 2", awkward)
    assert "<b>" not in summary.to_html() and "$x$" not in summary.to_html()
    assert "&lt;b&gt;R&amp;D_1%" in summary.to_html()
    assert r"\textless{}b\textgreater{}R\&D\_1\% & $-$1.5000" in summary.to_latex()
    assert r"& \textless{}0.0001 \\" in summary.to_latex()
    assert r"\$x\$ & - & 0.5000" in summary.to_latex() and "<b>R&D_1%" in summary.to_text()


def test_a_table_is_written_as_it_is_shown():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table")
        summary = Summary("Both", awkward)
        for write in (awkward.to_latex, awkward.to_html, summary.to_latex, summary.to_html):
            assert write(path) is None and path.read_text().startswith(write())
    for options in ({}, {"index": True}, {"longtable": True}):
        latex = Table(awkward, "Title", "Note").to_latex(caption="Caption", **options)
        assert all(
            part in latex for part in (r"R\&D\_1\%", "{Title}", "Note", r"\caption{Caption}")
        )


def test_a_wide_table_continues_below_and_stays_a_frame():
    wide = Table(np.arange(40.0).reshape(2, 20), "Wide", "A note.")
    assert max(map(len, repr(wide).splitlines())) <= 80 and "39.00" in repr(wide)
    assert type(wide * 2) is pd.DataFrame and wide.to_frame().loc[1, 19] == 39
    assert repr(pickle.loads(pickle.dumps(wide))) == repr(wide)


def test_latex_spells_greek_and_sets_a_tall_table_in_parts():
    tall = Table(pd.DataFrame({"Δπ ≥ 0": np.arange(100)})).to_latex(caption="Tall")
    assert tall.count(r"$\Delta$$\pi$ $\geq$ 0") == tall.count(r"\begin{table}") == 3
    assert tall.count("caption") == 1 and all(f"\n{k} & {k} " in tall for k in range(100))
