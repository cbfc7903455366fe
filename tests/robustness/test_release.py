"""Programs and stored studies from commit 0a3b658 keep working.

tests/fixtures/release holds what that commit offered and wrote. Never regenerate it.
"""

import argparse
import inspect
import json
import shutil
import warnings
from functools import cache
from importlib import import_module, metadata, util
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import cmar

pytestmark = pytest.mark.usefixtures("few_draws")

RELEASE = Path(__file__).resolve().parents[1] / "fixtures" / "release"
# Each of these has an upgrade step in the changelog.
CHANGED_DEFAULTS = {"rng", "scheme", "block", "max_order"}
SURFACE = json.loads((RELEASE / "surface.json").read_text(encoding="utf-8"))

# Defaults that were changed on purpose. Each needs an upgrade step in the changelog.
NEW_DEFAULTS = {("johansen", "order"), ("select_ranks", "order"), ("compare_forecasts", "order")}


@cache
def names():
    """What the fixture's expressions may use."""
    x = cmar.datasets.load("example")
    res, mecm = cmar.CMAR(x, (1, 2), 2).fit(), cmar.MECM(x, (1, 2)).fit()
    return {"cmar": cmar, "x": x, "res": res, "mecm": mecm}


def parameters(function):
    """The name, kind and default of each parameter."""
    found = inspect.signature(function).parameters.values()
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def breaks(old, new):
    """The parameters through which a call that suited `old` could go wrong with `new`."""
    now = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    faults = []
    for place, (name, kind, default) in enumerate(old):
        if kind.startswith("VAR"):
            kept = any(kind == other for _, other, _ in new)
        else:
            at, how, value = now.pop(name, (None, None, None))
            by_place = kind == "KEYWORD_ONLY" or (at, how) == (place, kind)
            same = default in (None, value) or name in CHANGED_DEFAULTS
            kept = how is not None and by_place and same
        faults += [] if kept else [name]
    return faults + [n for n, (_, how, value) in now.items() if value is None and "VAR" not in how]


def flags(monkeypatch, command):
    """What each flag of a subcommand takes, from the parser that the `cmar` script builds."""

    def stop(parser, *_, **__):
        raise GeneratorExit(parser)

    monkeypatch.setattr(argparse.ArgumentParser, "parse_known_args", stop)
    with pytest.raises(GeneratorExit) as caught:
        import_module("cmar.__main__").main([command])
    (parser,) = caught.value.args
    for action in parser._actions:
        if command in (action.choices or ()):
            parser = action.choices[command]
    return {
        flag: {"nargs": action.nargs, "choices": action.choices and list(action.choices)}
        for action in parser._actions
        for flag in action.option_strings
    }


@pytest.mark.filterwarnings("ignore::cmar.CmarWarning")
@pytest.mark.parametrize("expression", [k for k in SURFACE["objects"] if "module(" not in k])
def test_every_documented_name_and_signature_stands(expression, tmp_path):
    """The fixture also lists the modules inside `cmar.theory`, which no page offers."""
    found, old = eval(expression, {**names(), "folder": tmp_path}), SURFACE["objects"][expression]
    assert set(old["types"]) <= {kind.__name__ for kind in type(found).__mro__}
    assert [name for name in old["members"] if not hasattr(found, name)] == []
    signatures = {name: was for name, was in old["members"].items() if was is not None}
    faults = {n: breaks(was, parameters(getattr(found, n))) for n, was in signatures.items()}
    faults = {n: [k for k in fault if (n, k) not in NEW_DEFAULTS] for n, fault in faults.items()}
    assert {name: fault for name, fault in faults.items() if fault} == {}


@pytest.mark.parametrize(
    ("new", "faults"),
    [
        (lambda a, b=1, *, c=2, d=3: 0, []),
        (lambda a=0, b=1, c=2: 0, []),
        (lambda b, a=1, *, c=2: 0, ["a", "b"]),
        (lambda a, b=2, *, c=2: 0, ["b"]),
        (lambda a, *, b=1, c=2: 0, ["b"]),
        (lambda a, b=1, *, d: 0, ["c", "d"]),
    ],
)
def test_a_changed_signature_is_seen(new, faults):
    assert breaks(parameters(lambda a, b=1, *, c=2: 0), parameters(new)) == faults


@pytest.mark.parametrize("command", SURFACE["flags"])
def test_every_released_flag_stands(command, monkeypatch):
    now = flags(monkeypatch, command)
    for flag, old in SURFACE["flags"][command].items():
        assert now[flag]["nargs"] == old["nargs"] or (old["nargs"], now[flag]["nargs"]) == (
            None,
            "+",
        ), flag
        assert set(old["choices"] or ()) <= set(now[flag]["choices"] or old["choices"] or ()), flag


# The function of the stored study.
STUDY = """
SHIFT = 0.5

def draw(rng, nobs, source):
    z = rng.standard_normal(nobs)
    if z[0] > 1.2:
        raise ValueError("too large")
    return {"mean": z.mean() + SHIFT + source.shape[-1], "sign": "up" if z[1] > 0 else "down"}
"""


def study(draws, folder):
    scope = {"__name__": "released_study"}
    exec(STUDY, scope)
    sources = {
        "process": cmar.Process([-0.5, 0.0], [1.0, -1.0], [-0.5, 0.0], [1.0, -1.0]),
        "series": cmar.MatrixSeries(np.arange(24.0).reshape(4, 2, 3) ** 2),
        "array": np.ones(4),
    }
    designs = {"nobs": [5, 20], "source": sources}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", cmar.CmarWarning)
        return cmar.run_study(
            scope["draw"], designs, draws, rng=7, chunk=5, folder=folder, progress=False
        )


def test_a_released_study_folder_resumes(tmp_path):
    folder = Path(shutil.copytree(RELEASE / "study", tmp_path / "study"))
    stored = {path: path.stat().st_mtime_ns for path in folder.rglob("*.json")}
    resumed = study(15, folder)
    pd.testing.assert_frame_equal(resumed.values, study(15, None).values)
    assert len(resumed.failures) > 0
    chunks = [path for path in stored if path.name != "study.json"]
    assert len(chunks) == 12 and all(path.stat().st_mtime_ns == stored[path] for path in chunks)
    # Arrays and series are known by their pickles, which differ between versions of libraries.
    if all(metadata.version(name) == old for name, old in SURFACE["written with"].items()):
        again = 4 if util.find_spec("pyarrow") else 0  # pandas then keeps a series' labels in it
        assert len(list(folder.rglob("*.json"))) == len(stored) + 6 + again
