"""Write the marked work for a secret seed, as a course folder for nbgrader.

The assignments are drawn by the modules in nbs/course/_problems. Each model solution is run here,
and the values that it gives go into the hidden tests. The seed is in no file.
"""

import argparse
import ast
import hashlib
import sys
import warnings
from contextlib import chdir
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from course import COURSE, as_notebook, deliver
from notebooks import ROOT

sys.path.insert(0, str(COURSE / "_problems"))

from parts import Given, Mark, Task, Written

NAMES = [*sorted(path.stem for path in COURSE.glob("_problems/week_*.py")), "exam"]
IMPORTS = "import numpy as np\nfrom scipy import stats\n\nimport cmar"
RULES = """Write each answer in the cell below its problem, under the names that it gives, and do
not round it. The cells marked "Hidden test" are filled in when your work is marked.
Before you hand in, restart the kernel and run every cell."""
CONFIG = """c = get_config()
c.CourseDirectory.course_id = "cmar"
c.ExecutePreprocessor.timeout = 300
"""


def parts_of(name: str, seed: str) -> list[Given | Task | Written]:
    """One assignment. Each has a stream of its own, from which the seed cannot be read back."""
    entropy = int.from_bytes(hashlib.sha256(f"{name} {seed}".encode()).digest(), "big")
    drawn = import_module(name).assignment(np.random.default_rng(entropy))
    return [Given(f"# {import_module(name).__doc__}\n\n{RULES}", IMPORTS), *drawn]


def files_of(parts: list[Any]) -> dict[str, str]:
    return {name: text for part in parts for name, text in getattr(part, "files", {}).items()}


def answers(parts: list[Any]) -> dict[int, list[Any]]:
    """What each mark's expression gives after the model solution, by the place of its task."""
    names, found = {}, {}
    with TemporaryDirectory() as folder, chdir(folder):
        for name, text in files_of(parts).items():
            Path(name).write_text(text, encoding="utf-8")
        for k, part in enumerate(parts):
            exec(getattr(part, "code", "") or getattr(part, "solution", ""), names)
            for mark in getattr(part, "marks", []):
                value = np.asarray(eval(mark.expression, names))
                if mark.truth is not None:
                    exec(assertion(mark, np.asarray(mark.truth).tolist()), names)
                found.setdefault(k, []).append(value.tolist())
    return found


def assertion(mark: Mark, value: Any) -> str:
    """Code that fails unless the mark's expression has this value, and this shape."""
    return (
        f"_yours, _right = np.array({mark.expression}, float), np.array({value}, float)\n"
        f"assert _yours.shape == _right.shape, f'The shape should be {{_right.shape}}.'\n"
        f"np.testing.assert_allclose(_yours, _right, rtol=0, atol={mark.tolerance})"
    )


def delimited(solution: str) -> str:
    """A solution between nbgrader's markers. A function's signature and docstring stay outside."""
    first, lines = ast.parse(solution).body[0], solution.splitlines()
    kept = first.body[0].end_lineno if isinstance(first, ast.FunctionDef) else 0
    pad = "    " * bool(kept)
    return "\n".join(
        [*lines[:kept], f"{pad}### BEGIN SOLUTION", *lines[kept:], f"{pad}### END SOLUTION"]
    )


def cell(kind: str, source: str, name: str, points: int = 0, answer: bool = False) -> dict:
    """A cell with nbgrader's metadata. Students cannot change one that is not for an answer."""
    settings = {"grade": points > 0, "solution": answer, "locked": not answer, "task": False}
    settings |= {"grade_id": name, "schema_version": 3} | ({"points": points} if points else {})
    return {"cell_type": kind, "source": source, "metadata": {"nbgrader": settings}}


def points(part: Any) -> int:
    marks, scheme = getattr(part, "marks", []), getattr(part, "scheme", [])
    return sum(mark.points for mark in marks) + sum(share for share, _ in scheme)


def shown(value: Any) -> str:
    whole = np.asarray(value).dtype != float
    return str(value if whole else (np.round(value, 4) + 0.0).tolist())


def written(parts: list[Any]) -> tuple[list[dict], str]:
    """An assignment's cells, and its marking scheme in Markdown."""
    values, cells, number = answers(parts), [], 0
    scheme = [f"{parts[0].text.splitlines()[0]}: marking scheme"]
    scheme.append(f"{sum(map(points, parts))} points in all. Keep this file from students.")
    for k, part in enumerate(parts):
        if isinstance(part, Given):
            cells.append(cell("markdown", part.text, f"text-{k}"))
            cells += [cell("code", part.code, f"given-{k}")] * bool(part.code)
            continue
        number += 1
        name, head = f"problem-{number}", f"## Problem {number} ({points(part)} points)"
        cells.append(cell("markdown", f"{head}\n\n{part.text}", f"text-{k}"))
        if isinstance(part, Written):
            lines = "\n".join(f"- **{share}**: {what}" for share, what in part.scheme)
            cells.append(cell("markdown", lines, name, points(part), answer=True))
            scheme += [head, part.text, "Marked by hand:", lines]
            continue
        cells.append(cell("code", delimited(part.solution), name, answer=True))
        lines = []
        for j, (mark, value) in enumerate(zip(part.marks, values[k], strict=True)):
            subject = f" of {mark.expression}" if mark.expression.isidentifier() else ""
            hidden = f"### BEGIN HIDDEN TESTS\n{assertion(mark, value)}\n### END HIDDEN TESTS"
            test = f"# Hidden test{subject}. Points: {mark.points}\n{hidden}"
            cells.append(cell("code", test, f"{name}-test-{j + 1}", mark.points))
            within = f", within {mark.tolerance:g}" * (np.asarray(value).dtype == float)
            lines.append(f"- **{mark.points}**: `{mark.expression}` is {shown(value)}{within}")
        scheme += [head, part.text, f"```python\n{part.solution}\n```", "\n".join(lines)]
    return cells, "\n\n".join(scheme) + "\n"


def course_files(seed: str) -> dict[str, bytes]:
    files = {"nbgrader_config.py": CONFIG.encode()}
    for name in NAMES:
        parts = parts_of(name, seed)
        try:
            cells, scheme = written(parts)
        except AssertionError as error:
            message = f"A solution of {name} differs from its check, so nothing was written."
            raise SystemExit(f"{message} Try another seed.\n{error}") from None
        files[f"source/{name}/{name}.ipynb"] = as_notebook(cells)
        files |= {f"source/{name}/{file}": text.encode() for file, text in files_of(parts).items()}
        files[f"schemes/{name}.md"] = scheme.encode()
    return files


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", default="", help="a phrase or long number that no one can guess")
    parser.add_argument("--out", type=Path, default=ROOT / "_marked", help="default: _marked/")
    options = parser.parse_args(argv)
    if not options.seed.strip():
        parser.error("give a secret seed, as in: make marked SEED='three words nobody guesses'")
    with warnings.catch_warnings(action="ignore"):
        files = course_files(options.seed)
    # New questions would no longer match the copies that students hold.
    for name in NAMES:
        path = f"source/{name}/{name}.ipynb"
        old = options.out / path
        if (options.out / "release" / name).exists() and old.read_bytes() != files[path]:
            raise SystemExit(f"{name} has been released from {options.out}. Name another folder.")
    notes = deliver(files, options.out)
    print(*notes, f"nbgrader's course is in {options.out}. Keep it and the seed secret.", sep="\n")


if __name__ == "__main__":
    main()
