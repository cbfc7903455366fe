"""Find cmar's public names, the result objects that they return, and the docstring of each."""

import ast
import inspect
import pkgutil
import re
import textwrap
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib import import_module
from typing import Any

import cmar

MODULES = ("datasets", "results", "style", "theory")
HEADING = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.M)


@dataclass
class Entry:
    """A public name. Functions and classes have a signature; classes also have members."""

    name: str
    doc: str
    target: Any = None
    signature: inspect.Signature | None = None
    kind: str = ""  # the annotation of an attribute, or of what a function returns
    members: list["Entry"] = field(default_factory=list)


def sections(doc: str) -> dict[str, str]:
    """The sections of a NumPy-style docstring. The opening text has the key ""."""
    parts = ["", *HEADING.split(doc + "\n")]
    return {title: text.strip("\n") for title, text in zip(parts[::2], parts[1::2], strict=True)}


def items(section: str) -> list[tuple[str, str, str]]:
    """The names, type and description of each item of a section such as Parameters."""
    found = []
    for block in re.split(r"\n(?=\S)", section.strip()):
        head, _, rest = block.partition("\n")
        names, _, kind = head.partition(" : ")
        found.append((names.strip(), kind.strip(), textwrap.dedent(rest).strip()))
    return [item for item in found if item[0]]


def annotation(value: Any) -> str:
    """An annotation as a reader would write it, without the paths of modules."""
    if value is inspect.Signature.empty:
        return ""
    text = value if isinstance(value, str) else inspect.formatannotation(value)
    text = re.sub(r'ForwardRef\("[^"]*\.(\w+)"\)', r"\1", text)  # matplotlib's, which load late
    text = re.sub(r"\b(?:\w+\.)+(?=\w)", "", text).replace("'", "")
    return re.sub(r"ndarray\[.*?dtype\[\w+\]\]|\bArray\b|NDArray\[\w+\]", "ndarray", text)


def described(name: str, function: Any, bound: bool = False, doc: str = "") -> Entry:
    signature = inspect.signature(function)
    shown = signature.replace(parameters=list(signature.parameters.values())[bound:])
    returns = annotation(signature.return_annotation)
    return Entry(name, inspect.getdoc(function) or doc, function, shown, returns)


def own_bases(cls: type) -> list[type]:
    return [base for base in cls.__mro__ if base.__module__.split(".")[0] == "cmar"]


def assigned(cls: type) -> list[str]:
    """The attributes that a class's constructor sets."""
    try:
        tree = ast.parse(textwrap.dedent(inspect.getsource(vars(cls)["__init__"])))
    except (KeyError, OSError):  # there is none, or `dataclass` wrote it
        return []
    stores = [n for n in ast.walk(tree) if isinstance(n, ast.Attribute)]
    return [
        n.attr for n in stores if isinstance(n.ctx, ast.Store) and ast.unparse(n.value) == "self"
    ]


def members(cls: type) -> list[Entry]:
    """A class's public attributes and methods, without those of other libraries' classes."""
    listed, kinds, names = {}, {}, []
    for base in reversed(own_bases(cls)):
        parts = sections(inspect.cleandoc(base.__doc__ or ""))
        for title in ("Parameters", "Attributes"):
            for several, kind, text in items(parts.get(title, "")):
                listed |= dict.fromkeys(re.split(r",\s*", several), (kind, text))
        kinds |= inspect.get_annotations(base)
        names += [*inspect.get_annotations(base), *assigned(base), *vars(base)]
    found = []
    for name in dict.fromkeys(name for name in names if name[0] != "_"):
        value = inspect.getattr_static(cls, name, None)
        kind, text = listed.get(name, ("", ""))
        if isinstance(value, property | cached_property):
            getter = described(name, value.fget if isinstance(value, property) else value.func)
            found.append(Entry(name, getter.doc or text, getter.target, kind=getter.kind))
        elif isinstance(value, classmethod | staticmethod):
            found.append(described(name, value.__func__, isinstance(value, classmethod)))
        elif inspect.isfunction(value):
            found.append(described(name, value, bound=True, doc=text))
        else:
            found.append(Entry(name, text, kind=kind or annotation(kinds.get(name, ""))))
    return found


def entry(name: str, value: Any, made_by_user: bool = True) -> Entry:
    if inspect.isfunction(value):
        return described(name, value)
    if not inspect.isclass(value):  # a constant is described by the docstring of its module
        module, _, short = name.rpartition(".")
        parts = sections(inspect.getdoc(import_module(module)) or "")
        listed = items(parts.get("Attributes", ""))
        text = next((text for names, _, text in listed if short in names.split(", ")), "")
        return Entry(name, text or f"`{value!r}`", kind=type(value).__name__)
    doc = inspect.cleandoc(vars(value).get("__doc__") or "")
    if doc.startswith(value.__name__ + "("):  # written by `dataclass` or `NamedTuple`
        doc = ""
    signature = None
    if made_by_user and not issubclass(value, BaseException):
        signature = inspect.signature(value)
        if any(parameter.startswith("_") for parameter in signature.parameters):
            signature = None
    return Entry(name, doc, value, signature, members=members(value))


def classes() -> dict[str, type]:
    """The classes that a public function may return, by name."""
    found: dict[str, type] = {}
    for module in pkgutil.walk_packages(cmar.__path__, "cmar."):
        if module.name.startswith(("cmar.theory.", "cmar._data.", "cmar._analysis.")):
            for name, value in vars(import_module(module.name)).items():
                if inspect.isclass(value) and value.__module__ == module.name and name[0] != "_":
                    found[name] = value
    return found


@cache
def public() -> dict[str, list[Entry]]:
    """Every public name: under "cmar", and under each public module.

    "results" also has the classes that cannot be imported, but that a public name returns.
    """
    top = [name for name in cmar.__all__ if name not in MODULES]
    groups = {"cmar": [entry(f"cmar.{name}", getattr(cmar, name)) for name in top]}
    for name in MODULES:
        module = import_module(f"cmar.{name}")
        listed = ((f"cmar.{name}.{n}", getattr(module, n)) for n in module.__all__)
        groups[name] = [entry(*pair, made_by_user=name != "results") for pair in listed]
    queue = [item for group in groups.values() for item in group]
    known = classes()
    seen = {base for item in queue if inspect.isclass(item.target) for base in item.target.__mro__}
    for item in queue:  # the queue grows as results lead to further results
        queue += item.members
        for word in re.findall(r"\w+", item.kind):
            if word in known and known[word] not in seen:
                seen.add(known[word])
                groups["results"].append(entry(word, known[word], made_by_user=False))
                queue.append(groups["results"][-1])
    return groups


def undocumented() -> list[str]:
    """The public names, attributes and methods that no docstring describes."""
    entries = [item for group in public().values() for item in group]
    missing = [item.name for item in entries if not item.doc]
    return missing + [f"{e.name}.{m.name}" for e in entries for m in e.members if not m.doc]
