"""The facts of the Python interface. None of them names the module that defines a thing."""

import dataclasses
import inspect
import sys
from collections.abc import Mapping
from enum import Enum
from functools import cached_property
from importlib import import_module

import proofs_check
import reference
from tests.release import samples
from tests.release.facts import listed

MODULES = (
    "reference",
    "adversary",
    "adversary.game",
    "adversary.necessity",
    "proofs_check",
    "wearproof",
)
PACKAGES = tuple(name for name in MODULES if "." not in name)
OPERATORS = ("__call__", "__contains__", "__getitem__", "__iter__", "__len__")


def describe(folder):
    """Every section of python.txt. `folder` holds the release's inputs."""
    exports = _exports()
    sections = {module: exported(module) for module in MODULES}
    sections["results"] = {}
    for way, result in samples.results(folder / "prices.csv").items():
        sections["results"] |= _class(way, type(result), result, exports)
    sections["names"] = _names()
    sections["claims"] = _claims()
    return sections


def exported(module):
    """The facts of the names in one `__all__`."""
    exports, facts = _exports(), {}
    for name, value in exports.items():
        if name.rpartition(".")[0] == module:
            facts |= _export(name, value, exports)
    return facts


def _exports():
    modules = {name: import_module(name) for name in MODULES}
    return {
        f"{name}.{member}": getattr(module, member)
        for name, module in modules.items()
        for member in module.__all__
    }


def _export(name, value, exports):
    if inspect.isroutine(value):
        return {(name, "call"): _signature(value, exports)}
    if not isinstance(value, type):
        return {(name, "is"): "a value"}
    facts = _class(name, value, samples.instances().get(name), exports)
    facts[name, "requires"] = listed(sorted(getattr(value, "__abstractmethods__", ())))
    if getattr(value, "_is_protocol", False):  # users supply every member of a protocol
        facts[name, "requires"] = listed(_members(value, None))
    elif not issubclass(value, Enum | Exception):
        facts[name, "call"] = _signature(value, exports)
    return facts


def _class(name, kind, sample, exports):
    facts = {(name, "is"): listed(_traits(kind, exports))}
    if issubclass(kind, Enum):
        return facts | {(f"{name}.{each.name}", "equals"): repr(each.value) for each in kind}
    if hasattr(kind, "_fields"):  # one more field would break `a, b = value`
        facts[name, "unpacks to"] = listed(kind._fields)
    elif dataclasses.is_dataclass(kind):
        facts[name, "fields"] = listed(_fields(kind))
    for member in _members(kind, sample):
        facts |= _member(f"{name}.{member}", kind, member, exports)
    return facts


def _traits(kind, exports):
    yield "a class"
    for base in kind.__mro__[1:-1]:
        if base.__module__ == "builtins":
            yield base.__name__
        yield from (name for name, value in exports.items() if value is base)
    if kind.__eq__ is not object.__eq__:
        yield "compared by value"
    if kind.__hash__:
        yield "hashable"


def _fields(kind):
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    return [field.name for field in fields if not field.name.startswith("_")]


def _members(kind, sample):
    names = {*_fields(kind), *getattr(sample, "__dict__", ())}
    for base in kind.__mro__:
        if base.__module__.partition(".")[0] in PACKAGES:
            names.update(vars(base))
    return sorted(name for name in names if not name.startswith("_") or name in OPERATORS)


def _member(subject, kind, name, exports):
    """A field, a property and an attribute read alike, so one may replace another."""
    found = inspect.getattr_static(kind, name, None)
    if isinstance(found, staticmethod | classmethod):
        call = _signature(getattr(kind, name), exports)
        return {(subject, "is"): "called on the class", (subject, "call"): call}
    if name in _fields(kind) or isinstance(found, cached_property):
        return {(subject, "is"): "an attribute"}
    if isinstance(found, str):
        return {(subject, "equals"): repr(found)}
    if inspect.isroutine(found):
        return {(subject, "call"): _signature(found, exports, skip=1)}
    return {(subject, "is"): "an attribute"}


def _signature(function, exports, skip=0):
    parameters = list(inspect.signature(function).parameters.values())[skip:]
    plain = [
        each.replace(annotation=each.empty, default=_default(each.default, exports))
        for each in parameters
    ]
    return str(inspect.Signature(plain))


def _default(value, exports):
    """The value if it is a literal, and otherwise words for it."""
    if value in (inspect.Parameter.empty, None, ()) or type(value) in (bool, int, float, str):
        return value
    for name, export in exports.items():
        if export is value:
            return f"<{name}>"
    return "<function>" if inspect.isroutine(value) else f"<{str(value).strip('<>')}>"


def _names():
    """The strings that programs look things up by."""
    checks = proofs_check.monitor(samples.trace()).checks
    return {
        **{(f"POLICIES[{name!r}]", "is"): "a policy" for name in reference.POLICIES},
        **{(f"monitor()[{check.name!r}]", "checks"): check.claim for check in checks},
    }


def _claims():
    """Each claim that `audit` accepts, with its expected verdict.

    No public name lists the claims without checking them all, which is slow. So this looks for
    them wherever the package keeps them, and asks `audit` about each.
    """
    kind = type(samples.quick_finding().claim)
    claims = {each.id: each for each in _held_by("proofs_check") if isinstance(each, kind)}
    return {
        (name, "verdict"): str(claims[name].expected) for name in sorted(claims) if _known(name)
    }


def _held_by(package):
    modules = [module for name, module in sys.modules.items() if name.split(".")[0] == package]
    for value in [value for module in modules for value in vars(module).values()]:
        if isinstance(value, Mapping):
            yield from value.values()
        else:
            yield from value if isinstance(value, list | tuple) else [value]


def _known(claim):
    try:
        samples.quick_finding(claim)
    except reference.InputError:
        return False
    return True
