"""The steps that Quarto takes before and after it renders the pages that nbdev has staged.

Quarto runs this with whichever Python it finds, so it needs the standard library alone.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from notebooks import NBS, PYTHON_NOTE, STAGE, find, title
from site_search import write_index

KATEX, PDF = "0.19.1", "cmar.pdf"
PARTS = {
    "paper": "The paper",
    "beyond": "Beyond the paper",
    "course": "The course",
    "guide": "Guide",
    "library": "Inside the library",
}
# Guide pages have no numbers. Any that are not named here go at the "*", in alphabetical order.
GUIDE = """getting_started reading_data data_sets report when_rejected tests_and_errors
events_and_gaps forecasting saving_fits command_line studies other_software speed * notation
glossary bibliography reference""".split()
NO_KATEX = """\
KaTeX could not be had from npm, so the maths is written as MathML. That also works offline,
and the browser sets it less well. For KaTeX, install Node.js and build the site again."""


def reading_order() -> list[Path]:
    """The front page, then each part in turn."""

    def place(notebook: Path) -> tuple[int, int, Path]:
        parts, folder = ["index.ipynb", *PARTS], notebook.relative_to(NBS).parts[0]
        part = parts.index(folder) if folder in parts else len(parts)
        named = folder == "guide" and notebook.stem in GUIDE
        return part, GUIDE.index(notebook.stem if named else "*"), notebook

    return sorted(find(), key=place)


def folder_title(folder: str) -> str:
    """A part's name, or for a folder such as 06_estimation that of its package."""
    return PARTS.get(folder) or re.sub(r"^\d+_", "", folder).replace("_", " ")


def sidebar(notebooks: list[Path]) -> list[dict[str, Any]]:
    """Quarto's list of contents, with a section for each folder at any depth."""
    top: list[dict[str, Any]] = []
    for notebook in notebooks:
        contents, path = top, notebook.relative_to(NBS)
        for name in map(folder_title, path.parts[:-1]):
            if not contents or contents[-1].get("section") != name:
                contents.append({"section": name, "contents": []})
            contents = contents[-1]["contents"]
        text = title(notebook).replace("`", "") if len(path.parts) > 1 else "Home"
        contents.append({"text": text, "href": path.as_posix()})
    return top


def staged() -> list[Path]:
    return [path for path in reading_order() if (STAGE / path.relative_to(NBS)).exists()]


def is_whole() -> bool:
    """Whether every page is staged, and not a few for a quick look."""
    return len(staged()) == len(find())


def fetch_katex() -> bool:
    """Put npm's KaTeX among the staged files, unless it is there. False if it cannot be had."""
    target, prefix = STAGE / "katex", STAGE / "_npm"
    package = prefix / "node_modules" / "katex"
    if not target.exists() and (npm := shutil.which("npm")):
        quiet = ["--silent", "--no-audit", "--no-fund", "--ignore-scripts", "--fetch-retries=0"]
        if not subprocess.run(
            [npm, "install", *quiet, "--prefix", prefix, f"katex@{KATEX}"]
        ).returncode:
            shutil.copytree(package / "dist" / "fonts", target / "fonts")
            for name in ("dist/katex.min.js", "dist/katex.min.css", "LICENSE"):
                shutil.copy(package / name, target)
        shutil.rmtree(prefix, ignore_errors=True)
    return target.exists()


def before() -> None:
    """Write the settings that depend on the notebooks and the machine: sidebar and maths."""
    if not (katex := fetch_katex()):
        print(NO_KATEX)
    maths = {"method": "katex", "url": "/katex/"} if katex else "mathml"
    pdf = [{"text": "The book as a PDF", "href": f"/{PDF}"}] * is_whole()
    settings = {
        "website": {"sidebar": {"contents": sidebar(staged()) + pdf}},
        "format": {"html": {"html-math-method": maths}},
    }
    (STAGE / "sidebar.yml").write_text(json.dumps(settings), encoding="utf-8")


def tool(script: str, *arguments: object) -> None:
    """Run one of the tools that need the library, in nbdev's own Python."""
    python = PYTHON_NOTE.read_text(encoding="utf-8")
    subprocess.run([python, Path(__file__).with_name(script), *map(str, arguments)], check=True)


def after(site: Path) -> None:
    """Add the notebooks for download, the search index, the PDF and the course's files."""
    pages = []
    for notebook in staged():
        copy = site / notebook.relative_to(NBS)
        if (page := copy.with_suffix(".html")).exists():
            shutil.copy(notebook, copy)
            # Quarto would have turned an ordinary link to the notebook into one to the page.
            text = page.read_text(encoding="utf-8")
            if " data-notebook=" in text:
                page.write_text(text.replace(" data-notebook=", " href="), encoding="utf-8")
            pages.append(page)
    write_index(pages, site)
    if not os.environ.get("QUARTO_PROJECT_RENDER_ALL"):  # a preview has rendered one page
        return
    # nbdev stages a notebook again only if it is newer, but pages also show docstrings.
    for notebook in staged():
        os.utime(STAGE / notebook.relative_to(NBS), (0, 0))
    if is_whole():
        tool("site_pdf.py", site / PDF)
        tool("course.py", "--slides", "--katex", site / "katex", "--out", site / "course" / "kit")


def main() -> None:
    if "sidebar.yml" not in (STAGE / "_quarto.yml").read_text(encoding="utf-8"):  # `nbdev-readme`
        for path in (STAGE / "README.md", STAGE / "_docs" / "README.md"):
            if path.exists():  # Quarto opens it with blank lines
                path.write_bytes(path.read_bytes().lstrip())
    elif sys.argv[1] == "before":
        before()
    else:
        after(Path(os.environ["QUARTO_PROJECT_OUTPUT_DIR"]).resolve())


if __name__ == "__main__":
    main()
