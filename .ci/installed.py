"""Check an installed cmar against the source folder given as the argument."""

import pkgutil
import sys
from importlib import import_module, metadata
from importlib.util import find_spec
from pathlib import Path

import cmar


def contents(folder: Path) -> set[str]:
    files = (path for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc")
    return {path.relative_to(folder).as_posix() for path in files} - {"_modidx.py"}


installed = Path(cmar.__file__).parent
assert installed.is_relative_to(sys.prefix), f"cmar was imported from {installed}"
missing = (contents(Path(sys.argv[1])) | {"py.typed", "_reading/pwt.csv"}) - contents(installed)
assert not missing, f"the installed package lacks {sorted(missing)}"
about = metadata.metadata("cmar")
assert "CC-BY-4.0" in about["License-Expression"], "the metadata omits the data's licence"
terms = {f"cmar/_reading/{path.stem}.md" for path in installed.glob("_reading/*.csv")}
assert terms <= set(about.get_all("License-File")), "the metadata omits a data set's terms"
for tool in ("nbdev", "fastcore", "IPython", "jupyter_core", "pytest"):
    assert find_spec(tool) is None, f"installing cmar brought in {tool}"
for module in pkgutil.walk_packages(cmar.__path__, "cmar."):
    if not module.name.endswith("__main__"):
        import_module(module.name)
print(f"{Path(sys.prefix).name}: every file is there, and every module imports")
