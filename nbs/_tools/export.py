"""Regenerate cmar/, tests/test_*.py and README.md from the notebooks.

With --check, fail if that changed anything.
"""

import argparse
import re
import subprocess
import sys
import warnings
from pathlib import Path

from export_readme import PICTURE, readme
from export_tests import test_module, test_path
from nbdev.export import nb_export
from notebooks import ROOT, find

LIBRARY = ROOT / "cmar"


def generated() -> list[Path]:
    modules = [path for path in LIBRARY.rglob("*.py") if path.name != "_modidx.py"]
    others = [path for path in (ROOT / "README.md", PICTURE) if path.exists()]
    return [*modules, *(ROOT / "tests").glob("test_*.py"), *others]


def ruff(*arguments: object) -> None:
    subprocess.run([sys.executable, "-m", "ruff", *map(str, arguments)], cwd=ROOT, check=True)


def drop_orphans() -> None:
    """A renamed notebook must not leave its old module or its old tests behind."""
    for path in generated():
        text = path.read_text(encoding="utf-8") if path.suffix == ".py" else ""
        source = re.search(r"(?:File to edit: [./]+|Exported from )(nbs/\S+\.ipynb)", text)
        if source and not (ROOT / source[1]).exists():
            path.unlink()


def export(notebooks: list[Path]) -> None:
    """Export these notebooks, or all if there are none."""
    checks = {notebook: test_module(notebook) for notebook in notebooks or find()}  # may refuse
    drop_orphans()
    for path in [] if notebooks else generated():
        path.unlink()
    for notebook, text in checks.items():
        with warnings.catch_warnings():
            # nbdev objects to cells that both import and compute; its docs build, which would
            # run such cells, is not used here.
            warnings.filterwarnings("ignore", message=r"(?s).*mix of imports")
            nb_export(str(notebook), str(LIBRARY))
        test_path(notebook).unlink(missing_ok=True)
        if text:
            test_path(notebook).write_text(text, encoding="utf-8", newline="\n")
    for path in list(LIBRARY.rglob("*.py")):
        for folder in path.relative_to(LIBRARY).parents:
            (LIBRARY / folder / "__init__.py").touch()
    (LIBRARY / "py.typed").touch()
    (ROOT / "README.md").write_text(readme(), encoding="utf-8", newline="\n")
    if tests := [test_path(notebook) for notebook, text in checks.items() if text]:
        ruff("check", "--quiet", "--fix-only", "--select", "F401,I", *tests)
        ruff("format", "--quiet", *tests)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    parser.add_argument("notebooks", nargs="*", type=Path, help="default: all")
    arguments = parser.parse_args()
    before = {path: path.read_bytes() for path in generated()}
    export([path.resolve() for path in arguments.notebooks])
    after = {path: path.read_bytes() for path in generated()}
    changed = sorted(path for path in before | after if before.get(path) != after.get(path))
    if arguments.check and changed:
        names = "".join(f"\n  {path.relative_to(ROOT)}" for path in changed)
        raise SystemExit(f"These files differed from the notebooks; commit `make export`:{names}")


if __name__ == "__main__":
    main()
