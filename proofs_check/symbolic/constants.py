"""Which values from outside a run can be relied on never to change, and to compute purely."""

import builtins
import dataclasses
import dis
import sys
from collections import deque
from collections.abc import Iterable
from enum import Enum
from fractions import Fraction
from functools import cached_property, partial
from types import (
    BuiltinFunctionType,
    CodeType,
    FunctionType,
    GenericAlias,
    MappingProxyType,
    MethodType,
    ModuleType,
    UnionType,
)
from typing import Any

from proofs_check.symbolic.deferral import Deferred
from proofs_check.symbolic.execution import is_trusted

_PLAIN = (type(None), bool, int, float, Fraction, str, bytes, range, UnionType, GenericAlias)
_PURE_MODULES = {"math", "_operator", "itertools", "_bisect", "_heapq", "_functools"}
_PURE_NAMES = """abs all any bool dict divmod enumerate filter float int isinstance issubclass iter
len list map max min next object pow range reversed round sorted str sum super tuple zip"""
_PURE = [deque, NotImplemented, *(getattr(builtins, name) for name in _PURE_NAMES.split())]
_IMPURE = {"attrgetter", "methodcaller", "is_", "is_not"}
_FIELDS = {"_tuplegetter", "member_descriptor"}  # how a NamedTuple or __slots__ reads a field

_BY_NAME = "an attribute's name may vary; call it directly, with the name in quotes"
_WHY = {
    "getattr": _BY_NAME,
    "hasattr": _BY_NAME,
    "type": "a type is tested",
    "hash": "a value is hashed",
    "set": "a set hashes its members",
    "frozenset": "a set hashes its members",
    "is_dataclass": "a type is tested",
    "print": "printing",
}
OUTSIDE = (
    "state outside the object, which could change; "
    "keep it in self, or make it a tuple or a frozen dataclass"
)
_RANDOM = ("random", "_random", "numpy.random", "secrets")


class Constants:
    """Vets values, and remembers the classes and functions that it passed."""

    def __init__(self) -> None:
        self._passed: dict[int, object] = {id(each): each for each in _PURE}
        self._attributes: list[tuple[Any, dict[str, object]]] = []

    def objection(self, value: object) -> str | None:
        """Why this value cannot be relied on, or None if it can."""
        if type(value) in _PLAIN or id(value) in self._passed:
            return None
        parts = _parts(value)
        if parts is None:
            return _why_not(value)
        self._passed[id(value)] = value
        if hasattr(value, "__dict__"):
            self._attributes.append((value, dict(vars(value))))
        for name, part in parts:
            if reason := self.objection(part):
                del self._passed[id(value)]
                return f"{name}: {reason}" if name and ": " not in reason else reason
        return None

    def overwritten(self, names: Iterable[str]) -> str | None:
        """One of these attributes that was set on a class or function, and is now put back."""
        found, assigned = None, set(names)
        for owner, before in self._attributes:
            for name in assigned.intersection([*vars(owner), *before]):
                now = vars(owner).get(name, before)
                if now is not before.get(name, before) and not isinstance(now, Deferred):
                    found = name
                    if name in before:
                        setattr(owner, name, before[name])
                    else:
                        delattr(owner, name)
        return found


def _parts(value: Any) -> list[tuple[str, object]] | None:
    """What must be constant for `value` to be so, each with its name. None: it is not constant."""
    if isinstance(value, type):
        return _class_parts(value)
    if isinstance(value, FunctionType):
        return _function_parts(value)
    if isinstance(value, BuiltinFunctionType):
        return [] if value.__module__ in _PURE_MODULES and value.__name__ not in _IMPURE else None
    if (
        type(value) is Deferred
        or type(value).__name__ in _FIELDS
        or type(value).__module__ == "typing"
    ):
        return []
    if type(value).__module__ == "proofs_check.symbolic.lemmas":  # a lemma vets its own function
        return []
    held = _held(value)
    return None if held is None or _caches(value) else [("", part) for part in held]


def _held(value: Any) -> Iterable[object] | None:
    match value:
        case tuple():
            return [type(value), *value, *getattr(value, "__dict__", {}).values()]
        case frozenset():
            return value
        case Enum():
            own = (part for name, part in vars(value).items() if not name.startswith("__"))
            return [type(value), *own]
        case partial():
            return [value.func, *value.args, *value.keywords.values(), *vars(value).values()]
        case MethodType():
            return [value.__func__, value.__self__]
        case staticmethod() | classmethod():
            return [value.__func__]
        case property():
            return [value.fget, value.fset]
        case cached_property():
            return [value.func]
    if is_record(value):
        return [type(value), *(getattr(value, field.name) for field in dataclasses.fields(value))]
    return None


def _caches(value: object) -> bool:
    """Whether it can fill in an attribute of its own later, frozen though it may be."""
    members = (member for kind in type(value).__mro__ for member in vars(kind).values())
    return any(isinstance(member, cached_property) for member in members)


def is_record(value: Any) -> bool:
    """Whether it is a frozen dataclass that holds nothing but its fields, and compares by them."""
    if not dataclasses.is_dataclass(type(value)):
        return False
    fields = {field.name for field in dataclasses.fields(value)}
    options = vars(type(value)).get("__dataclass_params__")
    return (
        bool(options and options.frozen and options.eq)
        and fields >= getattr(value, "__dict__", {}).keys()
    )


def _class_parts(kind: type) -> list[tuple[str, object]] | None:
    trusted = is_trusted(kind.__module__) or kind.__module__ in ("typing", "itertools")
    # A policy that is made by `type(name, bases, members)` gives `abc` as its module.
    if trusted and getattr(sys.modules.get(kind.__module__), kind.__name__, None) is kind:
        return []
    if "__del__" in vars(kind) or "__instancecheck__" in vars(kind):
        return None
    if issubclass(kind, BaseException) and kind.__module__ == "builtins":
        return []
    if not kind.__flags__ & (1 << 9) or kind.__module__.startswith(_RANDOM):  # written in C
        return None
    members = [
        (f"{kind.__name__}.{name}", member)
        for name, member in vars(kind).items()
        if _is_method(name, member) or not _is_bookkeeping(kind, name)
    ]
    members += getattr(kind, "_field_defaults", {}).items()
    metaclass = [] if type(kind) is type else [type(kind)]
    return [*members, *(("", base) for base in (*kind.__bases__, *metaclass))]


def _is_method(name: str, member: object) -> bool:
    """From Python 3.14, a class also keeps its annotations in a function, which is no method."""
    return isinstance(member, FunctionType) and name != "__annotate_func__"


def _is_bookkeeping(kind: type, name: str) -> bool:
    """What Python, and not the class's author, keeps in a class."""
    if name.startswith("__") and name.endswith("__"):
        return True
    if issubclass(kind, Enum):
        return name.startswith("_") and (name.endswith("_") or not name[1:].startswith("_"))
    return name in ("_abc_impl", "_field_defaults", "_is_protocol", "_is_runtime_protocol")


def _function_parts(function: FunctionType) -> list[tuple[str, object]] | None:
    if function is dataclasses.is_dataclass:
        return None
    if is_trusted(function.__globals__.get("__name__")):  # `singledispatch` may wrap a user's
        return [("", each) for each in getattr(function, "registry", {}).values()]
    if _writes_outer_names(function.__code__, set(function.__code__.co_freevars)):
        return None
    cells = list(zip(function.__code__.co_freevars, function.__closure__ or (), strict=True))
    defaults = [*(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values()]
    if is_generated(function.__code__):  # of which only the fields' defaults are the author's
        cells = [(name, cell) for name, cell in cells if "dflt" in name]
        defaults = [each for each in defaults if type(each).__module__ != "dataclasses"]
    return [
        *((name, cell.cell_contents) for name, cell in cells),
        *((f"a default of {function.__name__}", default) for default in defaults),
        *(() if is_generated(function.__code__) else vars(function).items()),
    ]


def is_generated(code: CodeType) -> bool:
    """Whether `dataclasses` wrote it."""
    return code.co_filename == "<string>" and "__create_fn__" in code.co_qualname


def _writes_outer_names(code: CodeType, outer: set[str]) -> bool:
    steps = dis.get_instructions(code)
    if any(s.opname in ("STORE_DEREF", "DELETE_DEREF") and s.argval in outer for s in steps):
        return True
    inner = (constant for constant in code.co_consts if isinstance(constant, CodeType))
    return any(_writes_outer_names(each, outer & set(each.co_freevars)) for each in inner)


def _why_not(value: Any) -> str:
    owner = getattr(value, "__self__", None)
    modules = [getattr(value, "__module__", None), type(value).__module__, type(owner).__module__]
    if isinstance(value, ModuleType):
        modules.append(value.__name__)
    if any(str(module).startswith(_RANDOM) for module in modules):
        return "randomness"
    if "logging" in modules:
        return "logging"
    if callable(value) and getattr(value, "__name__", "") in _WHY:
        return _WHY[value.__name__]
    if isinstance(value, type) and "__instancecheck__" in vars(value):
        return _WHY["type"]
    if isinstance(value, type):
        return f"{value.__name__} is written in C or has __del__; use a plain class or a dataclass"
    if _held(value) is not None:
        return "its cached_property is state outside the object; write @property"
    if isinstance(value, FunctionType | MappingProxyType) or not callable(value):
        return OUTSIDE
    return "a function that may not be pure or exact"
