"""The report's page, printed on A4 with labels as long as Eurostat's."""

import shutil
import subprocess

import pytest

import cmar

ROWS = [
    "Manufacture of computer, electronic and optical products; manufacture of electrical equipment",
    "Mining and quarrying; manufacturing; electricity, gas, steam and air conditioning supply",
]
COLUMNS = [
    "Germany (until 1990 former territory of the FRG)",
    "European Union - 27 countries (from 2020)",
    "Euro area (EA11-1999, EA12-2001, EA13-2007, EA15-2008, EA16-2009)",
]
A4_TEXT = 672  # pixels between the margins


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler's pdftotext")
def test_every_tables_last_column_and_its_title_are_printed(page, tmp_path):
    x = cmar.MatrixSeries(cmar.datasets.load("typical"), ROWS, COLUMNS)
    cmar.analyze(x, order=2, progress=False).save_html(tmp_path / "report.html")
    page.goto((tmp_path / "report.html").as_uri())
    page.pdf(path=tmp_path / "report.pdf", prefer_css_page_size=True)
    text = subprocess.check_output(["pdftotext", "-raw", tmp_path / "report.pdf", "-"], text=True)
    sheets = ["".join(sheet.split()) for sheet in text.split("\f")]

    page.emulate_media(media="print")
    page.set_viewport_size({"width": A4_TEXT, "height": 900})
    tables = page.locator("table:visible").all()
    assert len(tables) > 12
    for table in tables:
        box = table.bounding_box()
        assert box["x"] + box["width"] <= A4_TEXT + 1, table.inner_text()
        words = table.locator("td:last-child").all_inner_texts()
        words += table.locator("xpath=../preceding-sibling::p/strong").all_inner_texts()
        words = ["".join(word.split()) for word in words]
        assert any(all(word in sheet for word in words) for sheet in sheets), words
