"""The notebooks keep the book's conventions, the reference is whole, and the site's tools work."""

import base64
import json
import re
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "nbs" / "_tools"))

import site_build
import site_check
import site_names
import site_pages
import site_reference
from notebooks import NBS, find, read

BOOK = {path.relative_to(NBS).as_posix(): read(path) for path in find()}
CHAPTERS = [name for name in BOOK if re.match(r"(paper|beyond)/(?!00_)", name)]


def prose(name):
    return "\n\n".join(cell.text for cell in BOOK[name] if cell.kind == "markdown")


def test_each_notebook_opens_with_a_title_and_a_subtitle():
    assert [n for n in BOOK if not re.fullmatch(r"# .+\n\n> .+", BOOK[n][0].text)] == []


def test_each_chapter_ends_with_two_to_four_solved_exercises():
    def solved(name):
        cells = ("<solution>" if "solution" in c.directives else c.text for c in BOOK[name])
        last = "\n".join(cells).partition("## Exercises\n")[2]
        exercises = re.split(r"^### Exercise \d", last, flags=re.M)[1:]
        marks = "<solution>|<summary>Solution"
        return 2 <= len(exercises) <= 4 and all(re.search(marks, text) for text in exercises)

    assert len(CHAPTERS) > 20
    assert [name for name in CHAPTERS if not solved(name)] == []


def test_solutions_are_folded_in_jupyter():
    folded = {"jupyter": {"outputs_hidden": True, "source_hidden": True}}
    for name, cells in BOOK.items():
        stored = json.loads((NBS / name).read_text(encoding="utf-8"))["cells"]
        for cell, whole in zip(cells, stored, strict=True):
            assert "solution" not in cell.directives or whole["metadata"] == folded, name


def test_notebooks_and_exported_cells_stay_small():
    assert [name for name in BOOK if (NBS / name).stat().st_size > 600_000] == []
    cells = [(n, c.text) for n in BOOK for c in BOOK[n] if c.exported]
    assert [n for n, t in cells if t.count("\n") >= 80 and not re.search("^class ", t, re.M)] == []


def test_outputs_hold_no_error_and_no_path_of_a_machine():
    def faulty(output):
        text = output.get("text") or output.get("data", {}).get("text/plain", "")
        paths = r"(?<![\w.])/(tmp|home|root|work|Users)/| at 0x"
        return output["output_type"] == "error" or re.search(paths, "".join(text))

    assert [n for n in BOOK for cell in BOOK[n] if any(map(faulty, cell.outputs))] == []


def test_links_lead_to_files_of_the_book():
    links = [(n, to) for n in BOOK for to in re.findall(r"\]\(([\w./-]+\.\w+)[#)]", prose(n))]
    assert len(links) > 100
    assert [(name, to) for name, to in links if not (NBS / name).parent.joinpath(to).exists()] == []


def test_the_front_page_lists_every_guide_page():
    assert [n for n in BOOK if n.startswith("guide/") and n not in prose("index.ipynb")] == []


def test_every_public_name_is_documented():
    assert site_names.undocumented() == []


def test_the_reference_has_every_public_name():
    written = site_reference.entries()
    entries = {entry.name: entry for group in site_names.public().values() for entry in group}
    assert {"cmar.CMAR", "cmar.theory.vec", "cmar.datasets.load"} <= entries.keys()
    assert {"Forecast", "Interval", "HypothesisTest"} <= {n.split(".")[-1] for n in entries}
    for name, entry in entries.items():
        if "The same as" not in (text := written[name]):
            assert [m.name for m in entry.members if not re.search(rf"\b{m.name}\b", text)] == []


def test_the_sidebar_follows_the_reading_order_into_every_folder():
    home, *parts = site_build.sidebar(site_build.reading_order())
    assert home["href"] == "index.ipynb"
    assert [part["section"] for part in parts] == list(site_build.PARTS.values())
    guide, library = ([*part["contents"]] for part in parts[-2:])
    assert guide[0]["href"] == "guide/getting_started.ipynb"
    assert guide[-1]["href"] == "guide/reference.ipynb"
    assert len(library) == len({Path(name).parent for name in BOOK if name.startswith("library")})
    pages = [page["href"] for package in library for page in package["contents"]]
    assert pages == [name for name in BOOK if name.startswith("library")]


def test_every_published_address_is_a_page_or_leads_to_one():
    pages = {Path(name).with_suffix(".html") for name in BOOK}
    moved = {Path(n).with_name(old) for n in BOOK for old in site_pages.ALIASES.get(n, [])}
    assert len(site_check.ADDRESSES) == 51 and not pages & moved
    assert set(map(Path, site_check.ADDRESSES)) - pages == moved


def test_a_page_folds_a_whole_solution_and_shows_no_directive(monkeypatch, tmp_path):
    figure = {"image/png": base64.b64encode(b"picture").decode()}
    shown = [{"output_type": "display_data", "data": figure, "metadata": {}}]
    cells = [
        ("markdown", "# Title\n\n> Subtitle", []),
        ("code", "#| default_exp theory.new", []),
        ("code", "#| export\nimport numpy", []),
        ("code", "#| check it_holds\nassert True", []),
        ("markdown", "<details><summary>Solution</summary>\n\nBecause.\n\n</details>", []),
        ("code", "#| solution\ndraw()", shown),
        ("markdown", "*The point.*", []),
        ("markdown", "See [that](../paper/01_x.ipynb#lemma-1).", []),
    ]
    stored = [{"cell_type": k, "source": s, "outputs": o, "metadata": {}} for k, s, o in cells]
    (tmp_path / "new.ipynb").write_text(json.dumps({"cells": stored, "metadata": {}}))
    monkeypatch.setattr(site_pages, "NBS", tmp_path)
    _, text = site_pages.page(tmp_path / "new.ipynb", tmp_path / "new.md")
    imports, solution = re.findall(r"<details.*?</details>", text, re.S)
    assert "#|" not in text and "import numpy" in imports and "test_it_holds" in text
    assert all(part in solution for part in ("Because.", "draw()", 'alt="The point."', "*The"))
    assert "(../paper/01_x.html#lemma-1)" in text.replace(solution, "")
    assert [path.read_bytes() for path in tmp_path.glob("figures/*.png")] == [b"picture"]


@pytest.mark.parametrize(
    ("markup", "fault"),
    [
        ('<a href="part/page.html#here">', None),
        ('<a href="https://example.org/">', None),
        ('<a href="part/other.html">', "broken link"),
        ('<img src="figure.png">', "broken link"),
        ('<a href="../outside.html">', "broken link"),
        ('<a href="part/page.html#there">', "broken anchor"),
        ('<a href="#here">', "broken anchor"),
        ('<script src="https://example.org/maths.js"></script>', "another host"),
        ("<pre><code><span>#| check it</span></code></pre>", "raw directive"),
    ],
)
def test_the_link_check_finds_each_kind_of_fault(tmp_path, markup, fault):
    site = tmp_path / "site"
    (site / "part").mkdir(parents=True)
    (tmp_path / "outside.html").touch()
    (site / "part" / "page.html").write_text('<h2 id="here"></h2><a href="../">')
    (site / "index.html").write_text(markup)
    assert [fault in line for line in site_check.faults(site)] == [True] * bool(fault)
