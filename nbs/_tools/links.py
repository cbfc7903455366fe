"""Spell each link to a section as Jupyter needs it, in the notebooks named or in all.

Jupyter's anchor is the heading itself, with hyphens for spaces: `#Equation-(7)`. The site's is
`#equation-7`. Notebooks hold the first, and the site's build turns it into the second. Either may
be typed, as storing a notebook's outputs runs this.
"""

import json
import re
import sys
from functools import cache
from pathlib import Path

from notebooks import LINK, NBS, find, read

REFERENCE = NBS / "guide" / "reference.ipynb"


def site_anchor(fragment: str) -> str:
    """The anchor that Quarto gives the heading whose anchor in Jupyter is `fragment`."""
    words = re.sub(r"[^\w.-]", "", fragment.lower())
    return re.sub(r"^[^a-z]+", "", re.sub("-+", "-", words))


@cache
def anchors(notebook: Path) -> list[str]:
    """Jupyter's anchor for each heading of a notebook."""
    texts = [cell.text for cell in read(notebook) if cell.kind == "markdown"]
    if notebook == REFERENCE:
        from site_reference import reference

        texts.append(reference())
    text = re.sub(r"^```.*?^```", "", "\n".join(texts), flags=re.S | re.M)
    headings = (LINK.sub(r"\1", line) for line in re.findall(r"^#+ +(.+?) *$", text, re.M))
    return [re.sub("[`*]", "", heading).replace(" ", "-") for heading in headings]


def target(link: re.Match[str], notebook: Path) -> Path | None:
    """The notebook into one of whose sections a link leads, if it does."""
    path = (notebook.parent / link[2]).resolve() if link[2] else notebook
    return path if link[3] and path.suffix == ".ipynb" and path.exists() else None


def respelt(text: str, notebook: Path) -> str:
    def spell(link: re.Match[str]) -> str:
        if not (path := target(link, notebook)) or link[3] in anchors(path):
            return link[0]
        same = (name for name in anchors(path) if site_anchor(name) == site_anchor(link[3]))
        return f"[{link[1]}]({link[2]}#{next(same, link[3])})"

    return LINK.sub(spell, text)


def respell(notebook: Path) -> None:
    document = json.loads(notebook.read_text(encoding="utf-8"))
    for cell in document["cells"]:
        if cell["cell_type"] == "markdown":
            cell["source"] = respelt("".join(cell["source"]), notebook).splitlines(keepends=True)
    text = json.dumps(document, indent=1, sort_keys=True, ensure_ascii=False)
    notebook.write_text(text + "\n", encoding="utf-8", newline="\n")


def astray(notebook: Path) -> list[str]:
    """The links to a section that Jupyter would not find. It matches plain ASCII alone."""
    links = [k for c in read(notebook) if c.kind == "markdown" for k in LINK.finditer(c.text)]
    return [
        link[0]
        for link in links
        if (path := target(link, notebook))
        and (link[3] not in anchors(path) or re.search(r"""[^!-~]|["%<>\\^{|}]""", link[3]))
    ]


if __name__ == "__main__":
    for path in [Path(name).resolve() for name in sys.argv[1:]] or find():
        respell(path)
