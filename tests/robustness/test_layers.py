"""Packages import only from earlier ones, there is no circle, and `import cmar` is light."""

import ast
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
LAYERS = """_util theory style _display _data _reading datasets _estimation _inference _dynamics
_fit _analysis _models _selection _study _report _replication results _cli __main__ __init__ course
""".split()
TOOLS = ("nbdev", "fastcore", "IPython")
SLOW = ("matplotlib", "statsmodels", "scipy.stats", "scipy.special", "bs4")
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path.read_text(encoding="utf-8")
    for path in sorted(ROOT.glob("cmar/**/*.py"))
    if path.name != "_modidx.py"
}


def imports(module, text):
    """The absolute name of all that a module imports, in functions and for type checkers too."""
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            home = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            yield from (f"{home}.{alias.name}" for alias in node.names)


def owner(name):
    """The module of ours that defines an imported name."""
    while not ({name, f"{name}.__init__"} & MODULES.keys()):
        name = name.rpartition(".")[0]
    return name if name in MODULES else f"{name}.__init__"


def graph(modules):
    return {
        module: {owner(name) for name in imports(module, text) if name.split(".")[0] == "cmar"}
        for module, text in modules.items()
    }


def from_later_layers(modules):
    def level(module):
        return LAYERS.index(module.split(".")[1])

    pairs = ((module, other) for module, used in graph(modules).items() for other in used)
    return [(module, other) for module, other in pairs if level(other) > level(module)]


def test_every_import_respects_the_layers():
    assert len(MODULES) > 50
    assert from_later_layers(MODULES) == []


@pytest.mark.parametrize(
    "text",
    [
        "from .._models.models import CMAR",
        "from cmar import CMAR",
        "import cmar",
        "def f():\n    from cmar._inference import unit_root",
    ],
)
def test_an_import_from_a_later_layer_is_seen(text):
    assert from_later_layers({"cmar._estimation.new": text})


def test_there_is_no_import_circle():
    TopologicalSorter(graph(MODULES)).prepare()
    circle = {"cmar._estimation.rrr": "if TYPE_CHECKING:\n    from .sides import Side"}
    with pytest.raises(CycleError):
        TopologicalSorter(graph(MODULES | circle)).prepare()


def test_theory_needs_numpy_alone():
    needed, found = {module for module in MODULES if ".theory." in module}, graph(MODULES)
    needed |= {other for module in needed for other in found[module]}
    used = {name.split(".")[0] for module in needed for name in imports(module, MODULES[module])}
    assert used - sys.stdlib_module_names == {"cmar", "numpy"}


def test_no_module_imports_the_notebook_tools():
    used = ((module, name) for module, text in MODULES.items() for name in imports(module, text))
    assert [(module, name) for module, name in used if name.split(".")[0] in TOOLS] == []


def test_importing_cmar_and_its_public_names_is_light():
    code = (
        "import sys, cmar\n"
        "[getattr(cmar, name) for name in cmar.__all__]\n"
        f"print([name for name in {TOOLS + SLOW} if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "[]\n"
