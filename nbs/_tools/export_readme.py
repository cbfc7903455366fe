"""Write README.md from nbs/index.ipynb and its stored outputs, without Quarto."""

import base64
import re

from notebooks import NBS, ROOT, Cell, read

FRONT_PAGE, PICTURE = NBS / "index.ipynb", NBS / "readme.png"


def from_root(text: str) -> str:
    """Markdown whose links start from the top of the repository."""
    return re.sub(r"\]\((?!https?:|#|\.\./)", "](nbs/", text).replace("](../", "](")


def outputs(cell: Cell) -> list[str]:
    blocks = []
    for output in cell.outputs:
        data = output.get("data", {})
        if "image/png" in data:
            PICTURE.write_bytes(base64.b64decode("".join(data["image/png"])))
            alt = cell.directives.get("fig-alt", "").strip('"')
            blocks.append(f"![{alt}]({PICTURE.relative_to(ROOT).as_posix()})")
        elif "text/markdown" in data:
            blocks.append(from_root("".join(data["text/markdown"]).strip()))
        elif text := "".join(output.get("text") or data.get("text/plain", "")).rstrip():
            blocks.append(f"```text\n{text}\n```")
    return blocks


def readme() -> str:
    blocks = ["<!-- Exported from nbs/index.ipynb. Edit the notebook, not this file. -->"]
    # The front page opens with an example; the README puts the commands before it.
    title, opening, *rest = read(FRONT_PAGE)
    commands = [cell for cell in rest if cell.text.startswith("## Install")]
    heading = Cell("markdown", "## An example", {}, [])
    for cell in [title, opening, *commands, heading, *(c for c in rest if c not in commands)]:
        if cell.kind == "markdown":
            blocks.append(from_root(cell.text))
        elif cell.kind == "code" and "hide" not in cell.directives:
            if cell.directives.get("echo") != "false":
                blocks.append(f"```python\n{cell.text}\n```")
            blocks += outputs(cell)
    return "\n\n".join(blocks) + "\n"
