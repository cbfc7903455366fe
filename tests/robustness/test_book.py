"""The notebooks keep the book's conventions, the reference is whole, and the site's tools work."""

import ast
import json
import re
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "nbs" / "_tools"))

import links
import site_check
import site_contents
import site_folds
import site_names
import site_pages
import site_reference
from notebooks import LINK, NBS, Cell, find, parse, read

BOOK = {path.relative_to(NBS).as_posix(): read(path) for path in find()}


def prose(name):
    return "\n\n".join(cell.text for cell in BOOK[name] if cell.kind == "markdown")


def test_each_notebook_opens_with_a_title_and_a_subtitle():
    assert [n for n in BOOK if not re.fullmatch(r"# .+\n\n> .+", BOOK[n][0].text)] == []


def test_solutions_are_folded_in_jupyter():
    folded = {"jupyter": {"outputs_hidden": True, "source_hidden": True}}
    for name, cells in BOOK.items():
        stored = json.loads((NBS / name).read_text(encoding="utf-8"))["cells"]
        for cell, whole in zip(cells, stored, strict=True):
            assert "solution" not in cell.directives or whole["metadata"] == folded, name


def test_outputs_hold_no_error_and_no_path_of_a_machine():
    def faulty(output):
        text = output.get("text") or output.get("data", {}).get("text/plain", "")
        paths = r"(?<![\w.])/(tmp|home|root|work|Users)/| at 0x"
        return output["output_type"] == "error" or re.search(paths, "".join(text))

    assert [n for n in BOOK for cell in BOOK[n] if any(map(faulty, cell.outputs))] == []


def test_links_lead_to_files_of_the_book():
    found = [(n, to) for n in BOOK for to in re.findall(r"\]\(([\w./-]+\.\w+)[#)]", prose(n))]
    assert len(found) > 100
    found = [(name, to) for name, to in found if not to.startswith(site_pages.KIT)]  # generated
    assert [(name, to) for name, to in found if not (NBS / name).parent.joinpath(to).exists()] == []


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


def test_the_sidebar_has_every_page_once_in_its_part_and_its_group():
    def pages(contents, *above):
        for item in contents:
            if "section" in item:
                yield from pages(item["contents"], *above, item["section"])
            else:
                yield item["href"], (*above, item["text"])

    found = list(pages(site_contents.sidebar(site_contents.reading_order())))
    assert sorted(href for href, _ in found) == sorted(BOOK) and found[0][0] == "index.ipynb"
    places = dict(found)
    assert places["paper/00_map.ipynb"] == ("The paper", "A map of the paper")
    assert places["paper/03_unit_roots.ipynb"] == ("The paper", "The model", "3\u2002Unit roots")
    assert places["library/03_display/02_style.ipynb"][:2] == ("Inside the library", "display")
    for groups in site_contents.CONTENTS["groups"].values():  # each opens at a page that exists
        assert set(groups.values()) <= {name for place in places.values() for name in place[:-1]}


def test_a_link_that_gives_a_chapters_number_gives_the_right_one():
    found = [
        (said[1], site_contents.number(((NBS / name).parent / link[2]).resolve()))
        for name in BOOK
        for link in LINK.finditer(prose(name))
        if (said := re.fullmatch(r"[Cc]hapter (\d+[a-z]?)", link[1]))
    ]
    assert found and all(said == number for said, number in found)


def test_the_tools_import_one_another_in_no_circle():
    imports = {}
    for path in NBS.glob("_tools/*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        imports[path.stem] = {n.module for n in nodes if isinstance(n, ast.ImportFrom)}
        imports[path.stem] |= {n.names[0].name for n in nodes if isinstance(n, ast.Import)}
    order = list(TopologicalSorter(imports).static_order())  # which refuses a circle
    assert order.index("export") < order.index("hooks")


def notebook_of(cells, path):
    stored = [{"cell_type": k, "source": s, "outputs": o, "metadata": {}} for k, s, o in cells]
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps({"cells": stored, "metadata": {}}))
    return path


FIGURE = [{"output_type": "display_data", "data": {"image/png": "cGljdHVyZQ=="}, "metadata": {}}]


def test_a_page_folds_a_whole_solution_and_links_names_and_sections(monkeypatch, tmp_path):
    cells = [
        ("markdown", "# Title\n\n> Subtitle", []),
        ("code", "#| default_exp theory.new", []),
        ("markdown", "<details><summary>Solution</summary>\n\nBecause.\n\n</details>", []),
        ("code", "#| solution\ndraw()", FIGURE),
        ("markdown", "*The point.*", []),
        ("markdown", "See [`vec`](01_x.ipynb#Equation-(7)), `res.test(tau=[1])` and `other`.", []),
    ]
    monkeypatch.setattr(site_pages, "NBS", tmp_path)
    _, text = site_pages.page(notebook_of(cells, tmp_path / "paper/new.ipynb"), tmp_path / "new")
    solution, after = text.split("\n:::\n\nSee ")
    assert "#|" not in text and solution.count(".folded") == 1
    assert all(part in solution for part in ("Because.", "draw()", 'alt="The point."', "*The"))
    entry = "[`res.test(tau=[1])`](../guide/reference.html#cmarresults.test)"
    assert after.startswith(f"[`vec`](01_x.html#equation-7), {entry} and `other`.")
    assert "with its solutions" in after
    assert [path.read_bytes() for path in tmp_path.glob("figures/*.png")] == [b"picture"]


def test_each_kind_of_code_is_folded_under_a_line_that_says_what_it_is():
    long = 'def area(x):\n    """The area."""' + "\n    pass" * 12
    folds = [
        ("#| check theorem_2_the_mars_hold\nassert x", "Theorem 2: the MARs hold", True),
        ("#| check theorem_2_fails\nassert x", "Theorem 2 fails", False),
        ("#| check theorem_21_holds\nassert x", "Theorem 21 holds", True),
        ('#| check it\n#| fold: "In words"\nassert x', "In words", False),
        ("#| setup\nX = 1", "`X`", False),
        ("#| setup\n#| fold: false\nX = 1", "`X`", True),
        (f"#| exports\n{long}", "`area`. The area.", False),
        ("#| exports\ndef short(): ...", None, None),
        ("res.plot()", None, None),
        ("plt.plot(x)", "The point.", False),
    ]
    cells = [parse({"cell_type": "code", "source": f[0], "outputs": FIGURE}) for f in folds]
    cells.append(Cell("markdown", "*The point.*\n\nOf a MAR.", {}, []))
    found = [site_folds.fold(cells, k, "paper") for k in range(len(folds))]
    assert [(f.line, f.open) if f else (None, None) for f in found] == [f[1:] for f in folds]
    assert site_folds.fold(cells, 6, "library") is None


def test_links_to_sections_work_in_jupyter():
    """`python nbs/_tools/links.py` respells those that name a heading in another way."""
    assert {name: found for name in BOOK if (found := links.astray(NBS / name))} == {}


def test_a_link_is_respelt_as_its_heading(tmp_path):
    notebook_of([("markdown", "## Table 4: who's `first` (1)?", [])], tmp_path / "a.ipynb")
    text = "[One](a.ipynb#table-4-whos-first-1) and [two](a.ipynb#absent)."
    notebook = notebook_of([("markdown", text, [])], tmp_path / "b.ipynb")
    assert len(links.astray(notebook)) == 2
    links.respell(notebook)
    assert read(notebook)[0].text.startswith("[One](a.ipynb#Table-4:-who's-first-(1)?) and")
    assert links.astray(notebook) == ["[two](a.ipynb#absent)"]


@pytest.mark.parametrize(
    ("text", "markdown"),
    [
        ("An m x r1 matrix.", r"An $m \times r_{1}$ matrix."),
        ("It is Psi kron Lambda - I, a sum.", r"It is $\Psi \otimes \Lambda - I$, a sum."),
        ("Granger's mn x mn matrix", r"Granger's $mn \times mn$ matrix"),
        ("    dX_t = tau gamma' X_{t-1}", r"$$\Delta X_t = \tau \gamma' X_{t-1}$$"),
        ("A VAR(1) for `X_t`, with n_jobs and gamma_offset.", None),
    ],
)
def test_the_reference_sets_formulae_and_nothing_else_as_maths(text, markdown):
    assert site_reference.prose(text) == (markdown or text)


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


TINKER = re.compile(r"# To tinker, .* as in (.+), and run.*")


@pytest.mark.parametrize("name", [n for n in BOOK if any(TINKER.search(c.text) for c in BOOK[n])])
def test_a_chapter_runs_to_its_end_with_the_change_that_it_suggests(name):
    import matplotlib.pyplot as plt

    names = {"__name__": "__main__"}
    with plt.rc_context():
        for cell in BOOK[name]:
            # A check or an explorer makes its own process, which no change reaches.
            if cell.kind == "code" and not cell.directives.keys() & {"check", "explorer"}:
                exec(TINKER.sub(r"\1", cell.text), names)
                plt.close("all")
    before = names["cmar"].datasets.example_process()
    assert abs(names["tau"] - before.tau).max() > 0.1
