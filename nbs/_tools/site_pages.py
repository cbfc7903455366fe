"""Turn a notebook and its stored outputs into a page of Markdown for Quarto."""

import ast
import base64
import html
import re
from itertools import groupby
from pathlib import Path
from typing import Any

import yaml
from export_readme import FRONT_PAGE, readme
from nbdev.frontmatter import FrontmatterProc
from nbdev.process import NBProcessor
from nbdev.processors import hide_, hide_line, strip_ansi
from notebooks import NBS, STAGE, Cell, directive, parse
from site_reference import REFERENCE, reference

SOLUTION = re.compile(r"<details>\s*<summary>Solution</summary>(.*)</details>", re.S)
CAPTION = re.compile(r"\*(?!\*)(.+)\*(?:\n\n|$)")
NOTEBOOK_LINK = re.compile(r"(\]\((?!\w+:)[^)\s#]*)\.ipynb(?=[#)])")
# Addresses that pages once had, and that still lead to them.
ALIASES = {
    "beyond/16_matrix_structure.ipynb": ["11_matrix_structure.html"],
    "beyond/20_application_revisited.ipynb": ["16_application_revisited.html"],
}


def load(notebook: Path) -> tuple[dict[str, Any], list[Cell]]:
    """A notebook's title and subtitle, and its other cells, after nbdev's processing."""
    steps = [FrontmatterProc, hide_, hide_line, strip_ansi]
    document = NBProcessor(notebook, steps, rm_directives=False, process=True).nb
    cells = [parse(cell) for cell in document.cells if cell.cell_type != "raw"]
    if notebook == REFERENCE:  # from the docstrings as they are, and not as they were stored
        cells[-1] = Cell("markdown", reference(), {}, [])
    return document.frontmatter_, cells


def fenced(text: str, language: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall(r"`+", text))])
    return f"{fence}{language}\n{text.rstrip()}\n{fence}"


def raw(markup: str) -> str:
    return fenced(markup, "{=html}")


def div(name: str, blocks: list[str]) -> str:
    return "\n\n".join([f"::: {{.{name}}}", *blocks, ":::"])


def folded(name: str, blocks: list[str]) -> list[str]:
    opening = f'<details class="{name.lower()}"><summary>{name}</summary>'
    return [raw(opening), *blocks, raw("</details>")]


def only_imports(cell: Cell) -> bool:
    try:
        nodes = ast.parse(cell.text).body
    except SyntaxError:  # one of IPython's commands
        return False
    return not cell.outputs and all(
        isinstance(node, ast.Import | ast.ImportFrom)
        or ast.unparse(node).startswith(("if TYPE_CHECKING:", "cmar.style.use()"))
        for node in nodes
    )


def has_figure(cell: Cell) -> bool:
    return any("image/png" in output.get("data", {}) for output in cell.outputs)


def folds(cells: list[Cell]) -> list[str]:
    """For each cell, the name of the fold that it goes in, or an empty string."""
    names: list[str] = []
    for before, cell in zip([None, *cells], cells, strict=False):
        if "solution" in cell.directives or SOLUTION.fullmatch(cell.text):
            names.append("Solution")
        elif cell.kind == "code":
            names.append("Imports" if only_imports(cell) else "")
        else:
            is_caption = before and has_figure(before) and CAPTION.fullmatch(cell.text)
            names.append(names[-1] if is_caption else "")
    return names


def label(cell: Cell, module: str) -> list[str]:
    """A small line that says what becomes of a cell, in place of its directives."""
    if name := cell.directives.get("check"):
        kind, text = "check", f"test_{name}"
    elif cell.exported:
        kind, text = "library", f"cmar.{module}".removesuffix(".__init__")
    elif "setup" in cell.directives:
        kind, text = "check", "set-up for the checks"
    elif "selfcheck" in cell.directives:
        kind, text = "check", "check your answer"
    else:
        return []
    return [raw(f'<div class="cell-label {kind}">{html.escape(text)}</div>')]


def outputs(cell: Cell, picture: Path, caption: str) -> list[str]:
    """A cell's stored outputs. Figures are written beside `picture`, with its name and a number."""
    blocks = []
    for number, output in enumerate(cell.outputs):
        data = {kind: "".join(value) for kind, value in output.get("data", {}).items()}
        if "image/png" in data:
            path = picture.with_name(f"{picture.name}-{number}.png")
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(base64.b64decode(data["image/png"]))
            address, alt = f"{path.parent.name}/{path.name}", html.escape(caption)
            image = f'<img src="{address}" alt="{alt}" class="img-fluid">'
            blocks.append(raw(f'<a class="picture" href="{address}">{image}</a>'))
        elif "text/html" in data:
            markup = re.sub(r"<style scoped>.*?</style>", "", data["text/html"], flags=re.S)
            blocks.append(raw(f'<div class="result">{markup}</div>'))
        elif text := data.get("text/markdown") or data.get("text/latex"):
            blocks.append(text)
        elif text := "".join(output.get("text", "")) or data.get("text/plain"):
            blocks.append(div(output.get("name", "stdout"), [fenced(text, "")]))
    return blocks


def page(notebook: Path, target: Path) -> tuple[dict[str, Any], str]:
    """A page's front matter and its Markdown. Its figures are written beside `target`."""
    heading, cells = load(notebook)
    module = directive(cells, "default_exp")
    cells = [cell for cell in cells if cell.text]

    def show(k: int) -> str:
        cell = cells[k]
        if cell.kind == "markdown":
            text = match[1].strip() if (match := SOLUTION.fullmatch(cell.text)) else cell.text
            return NOTEBOOK_LINK.sub(r"\1.html", text)
        after = CAPTION.match(cells[k + 1].text) if k + 1 < len(cells) else None
        caption = cell.directives.get("fig-alt", after[1] if after else "").strip('"')
        blocks = [*label(cell, module), fenced(cell.text, "python")]
        blocks *= cell.directives.get("echo") != "false"
        picture = target.parent / "figures" / f"{target.stem}-{k}"
        return div("nb-cell", blocks + outputs(cell, picture, caption.replace("$", "")))

    target.parent.mkdir(parents=True, exist_ok=True)
    blocks, names = [], folds(cells)
    for name, run in groupby(range(len(cells)), names.__getitem__):
        shown = [show(k) for k in run]
        blocks += folded(name, shown) if name else shown
    source = html.escape(f"nbs/{notebook.relative_to(NBS).as_posix()}")
    download = f'<a data-notebook="{notebook.name}" download>{source}</a>'
    blocks.append(raw(f'<p class="source">This page is the notebook {download}.</p>'))
    front = {"title": heading["title"], "subtitle": heading.get("description", "")}
    return front | {"pagetitle": heading["title"].replace("`", "")}, "\n\n".join(blocks)


def stage(notebook: Path) -> tuple[str, str]:
    """The front matter and the text that Quarto gets in place of a notebook."""
    path = notebook.relative_to(NBS)
    front, text = page(notebook, STAGE / path)
    front["aliases"] = ALIASES.get(path.as_posix(), [])
    if notebook == FRONT_PAGE:
        text += "\n\n" + fenced(readme(), "{=gfm}")
    return f"---\n{yaml.safe_dump(front)}---", text
