"""The whole public surface keeps one set of rules. New names are found by walking it."""

import inspect
import re
import typing
import warnings
from functools import cache, cached_property

import pandas as pd
import pytest

import cmar

pytestmark = pytest.mark.usefixtures("few_draws")

MODULES = cmar, cmar.results, cmar.theory, cmar.datasets, cmar.style
WRITERS = "to_text", "to_html", "to_latex"
# What a method needs beyond its defaults, or to be quick. The others are called as they are.
ARGUMENTS = {
    "forecast": {"steps": 2},
    "irf": {"steps": 2},
    "fevd": {"steps": 2},
    "test": {"gamma": [1, -1]},
    "diagnostics": {"draws": 0},
    "test_stability": {"bootstrap": 19, "rng": 0},
    "recursive": {"every": 20},
    "apply": {"x": cmar.datasets.load("example")[60:90]},
}
SLOW = re.compile("plot|save|to_xarray|to_html")
# Text arguments that are names or free text, not a choice among a few options.
FREE_TEXT = {
    "name",
    "title",
    "note",
    "caption",
    "label",
    "encoding",
    "frequency",
    "sep",
    "out",
    "against",
}


def ours(kind):
    return inspect.isclass(kind) and kind.__module__.split(".")[0] == "cmar"


def members(kind):
    """The functions behind the public methods and properties that our classes give `kind`."""
    for base in reversed([base for base in kind.__mro__ if ours(base)]):
        for name, value in vars(base).items():
            value = value.func if isinstance(value, cached_property) else value
            value = getattr(value, "fget", None) or getattr(value, "__func__", value)
            if inspect.isfunction(value) and (name == "__init__" or name[0] != "_"):
                yield name, value


def public():
    named = {f"{m.__name__}.{k}": getattr(m, k) for m in MODULES for k in m.__all__}
    return {name: value for name, value in named.items() if callable(value)}


def callables():
    found = {name: value for name, value in public().items() if inspect.isfunction(value)}
    for kind in filter(ours, public().values()):
        found |= {f"{kind.__name__}.{name}": function for name, function in members(kind)}
    return found


def classes_in(hint):
    """Our classes in an annotation. An abstract one stands for its kinds."""
    if ours(origin := typing.get_origin(hint) or hint):
        yield from origin.__subclasses__() if inspect.isabstract(origin) else [origin]
    for part in typing.get_args(hint):
        yield from classes_in(part)


def private_types(function):
    returned = classes_in(typing.get_type_hints(function).get("return"))
    return [kind.__name__ for kind in returned if kind not in public().values()]


def loose_options(function):
    """The arguments that default to a word, and yet take any text."""
    hints, found = typing.get_type_hints(function), inspect.signature(function).parameters
    worded = [k for k, p in found.items() if isinstance(p.default, str) and k[0] != "_"]
    return [
        k
        for k in sorted({*worded} - FREE_TEXT)
        if str in (hints.get(k), *typing.get_args(hints.get(k)))
    ]


def leaves(value):
    if isinstance(value, dict):
        value = list(value.values())
    if type(value) in (tuple, list):
        return [leaf for part in value for leaf in leaves(part)]
    return [value]


def handed_out(result):
    """What each attribute of a result holds, and what each of its quick methods returns."""
    names = [name for name, _ in members(type(result))] + list(getattr(result, "__dict__", ()))
    for name in dict.fromkeys(n for n in names if n[0] != "_" and not SLOW.search(n)):
        try:
            value = getattr(result, name)
            if inspect.ismethod(value):
                options = ARGUMENTS.get(name, {})
                inspect.signature(value).bind(**options)
        except (TypeError, AttributeError):  # it needs other arguments, or another model
            continue
        try:
            value = value(**options) if inspect.ismethod(value) else value
        except ValueError:  # it asks for a choice, such as a shock
            continue
        yield from ((name, leaf) for leaf in leaves(value))


@cache
def live():
    """The series, and one result of each type that can be reached from the front functions."""
    x = cmar.datasets.load("example")[:80]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", cmar.CmarWarning)
        queue = [
            cmar.CMAR(x, (1, 2), 2, "restricted-constant").fit(),
            cmar.MECM(x, (1, 2)).fit(),
            cmar.compare_fits([cmar.CMAR(x, (1, 2)).fit()]),
            cmar.johansen(x),
            cmar.select_order(x, 2),
            cmar.select_ranks(x),
            cmar.compare_forecasts(x, (1, 2), every=50, models="C-MAR"),
            cmar.analyze(x, order=1, ranks=(1, 2)),
            cmar.run_study(lambda rng: {"z": rng.normal()}, draws=3, rng=0, progress=False),
        ]
        found = {}
        for result in queue:
            if type(result) not in found and type(result) in vars(cmar.results).values():
                found[type(result)] = result, (parts := list(handed_out(result)))
                queue += [leaf for _, leaf in parts if ours(type(leaf))]
    return x, found, queue


def test_annotations_resolve_and_name_public_types_and_list_the_options():
    found = callables()
    faults = {name: private_types(f) + loose_options(f) for name, f in found.items()}
    assert len(found) > 200 and {name: fault for name, fault in faults.items() if fault} == {}
    # A wrong keyword's TypeError blames the function's own name.
    assert [name for name, f in found.items() if f.__name__ != name.split(".")[-1]] == []


def test_a_private_type_and_a_loose_option_are_seen():
    from cmar._fit.fit import Fit

    def function(side: str | None = "row") -> dict[str, Fit]: ...

    assert private_types(function) == ["Fit"] and loose_options(function) == ["side"]


def test_every_public_class_shows_its_source_and_has_fields_of_public_types():
    for name, kind in public().items():
        if ours(kind):
            assert f"class {kind.__name__}" in inspect.getsource(kind), name
            hints = {} if issubclass(kind, pd.DataFrame) else typing.get_type_hints(kind)
            named = [c for k, hint in hints.items() if k[0] != "_" for c in classes_in(hint)]
            assert [c for c in named if c not in public().values()] == [], name


def test_refusals_are_of_public_types(tmp_path):
    x, dates = cmar.datasets.load("example"), ["2020-01-31", "2020-02-30", "2020-03-31"]
    for call in (
        lambda: x.sel(rows="nobody"),
        lambda: cmar.load(tmp_path / "absent"),
        lambda: cmar.read(tmp_path / "absent.csv"),
        lambda: cmar.read(pd.DataFrame({"date": dates, "a": [1.0, 2, 3]})),
    ):
        with pytest.raises(ValueError) as caught:
            call()
        assert caught.type is ValueError or caught.type in public().values()


def test_every_live_result_is_of_a_public_type():
    _, found, everything = live()
    assert len(found) >= 19
    assert {type(value) for value in everything} - set(public().values()) == set()


def test_every_result_writes_itself_in_the_same_four_ways(tmp_path):
    for kind, (result, _) in live()[1].items():
        assert type(result.to_frame()) is pd.DataFrame and len(result.to_frame()), kind
        for writer in WRITERS[:: 2 if kind is cmar.results.Report else 1]:  # its page draws figures
            getattr(result, writer)(path := tmp_path / writer)
            assert path.read_text(encoding="utf-8").startswith(getattr(result, writer)()), kind
        latex = result.to_latex(caption="My caption", label="tab:mine")
        lines = [line for line in result.to_latex().splitlines() if "textbf" in line]
        assert all(k in latex for k in ["{My caption}", "{tab:mine}", *lines[:1]]), kind
    for kind in filter(ours, (getattr(cmar.results, name) for name in cmar.results.__all__)):
        if not issubclass(kind, Exception):
            assert {*WRITERS, "to_frame"} <= dict(members(kind)).keys(), kind


def test_renaming_what_a_result_hands_out_changes_nothing_else():
    x, found, _ = live()
    names, faults = [axis.name for axis in (x.rows, x.columns, x.index)], []
    for kind, (result, parts) in found.items():
        for name, value in parts:
            axes = value.axes if isinstance(value, pd.DataFrame | pd.Series) else [value]
            for axis in (a for a in axes if isinstance(a, pd.Index)):
                before, axis.names = list(axis.names), ["renamed"] * axis.nlevels
                data = getattr(result, "data", x)
                if any([a.name for a in (y.rows, y.columns, y.index)] != names for y in (x, data)):
                    faults.append(f"{kind.__name__}.{name}")
                axis.names = before
    assert faults == []
