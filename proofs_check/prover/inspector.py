"""Taking a snapshot of a run's state, by looking at every attribute of every object in it."""

import dataclasses
from collections import deque
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from inspect import isdatadescriptor
from types import FunctionType, MemberDescriptorType, MethodType
from typing import Any

from proofs_check.logic import terms
from proofs_check.logic.terms import ONE, ZERO
from proofs_check.prover.any_request import AnyRequest
from proofs_check.prover.layout import IS_INT, Form, Layout, Slot, Snapshot, Values
from proofs_check.symbolic.constants import OUTSIDE, is_record
from proofs_check.symbolic.deferral import Deferred
from proofs_check.symbolic.execution import refuse
from proofs_check.symbolic.symbols import Condition, Symbol, as_symbol, is_truth
from proofs_check.symbolic.watch import Watch, definition_of


class Inspector:
    """Takes one snapshot. `objects` are those that the state held before, by name."""

    def __init__(self, layout: Layout, watch: Watch, objects: dict[str, object] | None) -> None:
        self._layout, self._watch, self._starting = layout, watch, objects is None
        self._objects = dict(objects or {})
        self._names = {id(each): name for name, each in self._objects.items()}
        self._containers: set[int] = set()
        self._attribute = ""

    def snapshot(self, root: object) -> Snapshot:
        self._object(root, "")
        snapshot: Snapshot = {}
        done = 0
        while done < len(self._objects):  # looking into one may find others
            name, owner = list(self._objects.items())[done]
            for attribute, value in _attributes(owner, self._starting):
                self._attribute = attribute
                slot, values = Slot(name, attribute), Values()
                snapshot[slot] = self.form(value, str(slot), values), values
            done += 1
        return snapshot

    def form(self, value: Any, name: str, values: Values) -> Form:
        if is_truth(value) or type(value) in (Symbol, int, Fraction):
            symbol = as_symbol(value)
            assert symbol is not None
            values[name] = symbol.term
            values[name + IS_INT] = terms.if_else(symbol.is_int, ONE, ZERO)
            if is_truth(value):
                self._layout.flags.add(name)
            return Form("flag" if is_truth(value) else "number")
        if type(value) is AnyRequest:
            return Form("request")
        if (items := _items(value)) is not None:
            return self._container(value, items, name, values)
        if id(value) in self._names or _is_plain_object(value):
            return Form("object", self._object(value, name))
        if type(value) is MethodType and _is_stateful(value.__self__):
            self._vet(value.__func__, name)
            return Form("method", (value.__func__, self._object(value.__self__, f"{name}.self")))
        self._vet_constant(value, name)
        text = repr(value) if isinstance(value, float | range | frozenset) else ""  # 0.0 == -0.0
        return Form("constant", (type(value), value, text))

    def _container(self, value: Any, items: dict[Any, Any], name: str, values: Values) -> Form:
        if isinstance(value, list | dict | deque):
            if id(value) in self._containers:
                self._refuse(f"{name} is a container that is also held elsewhere")
            self._containers.add(id(value))
        self._vet(type(value), name)
        if type(value) is dict:
            for key in items:
                self._vet(key, name)
            if len({part_name(name, key) for key in items}) < len(items):
                self._refuse(f"{name} has two keys that print alike")
        parts = tuple((k, self.form(v, part_name(name, k), values)) for k, v in items.items())
        return Form(
            "container", (type(value), value.maxlen if type(value) is deque else None), parts
        )

    def _object(self, value: object, name: str) -> str:
        if id(value) not in self._names:
            if not self._starting:
                instead = "reset the old one's fields, or make it a frozen dataclass"
                self._refuse(f"{name} is an object that is made after __init__; {instead}")
            self._vet(type(value), name)
            if self._layout.classes.setdefault(name, type(value)) is not type(value):
                self._refuse(f"the class of {name} depends on the parameters")
            self._names[id(value)], self._objects[name] = name, value
        return self._names[id(value)]

    def _vet(self, value: object, name: str) -> None:
        if reason := self._watch.constants.objection(value):
            self._refuse(f"{name}: {reason}", value)

    def _vet_constant(self, value: object, name: str) -> None:
        """It is in `self` already, so it is no help to be told to keep it there."""
        reason = self._watch.constants.objection(value)
        if reason is None:
            return
        if reason.endswith(OUTSIDE):
            if isinstance(value, FunctionType | partial):
                self._refuse(f"{name} is a function with state of its own; store a method instead")
            instead = "use a tuple, list, dict or deque, or an object of a plain class"
            self._refuse(f"{name} is a {type(value).__name__}; {instead}")
        self._refuse(f"{name}: {reason}", value)

    def _refuse(self, what: str, culprit: object = None) -> None:
        refuse(what, self._watch.stores.get(self._attribute) or definition_of(culprit))


def part_name(name: str, key: object) -> str:
    return f"{name}.{key}" if isinstance(key, Field) else f"{name}[{key!r}]"


class Field(str):
    """The key of a NamedTuple's or a dataclass's part."""

    __slots__ = ()


def _items(value: Any) -> dict[Any, Any] | None:
    """A container's parts by key, or None if it is no container."""
    if type(value) in (tuple, list, deque):
        return dict(enumerate(value))
    if type(value) is dict:
        return dict(value)
    if isinstance(value, tuple) and hasattr(value, "_fields") and not hasattr(value, "__dict__"):
        return dict(zip(map(Field, value._fields), value, strict=True))
    if is_record(value):
        names = (field.name for field in dataclasses.fields(value))
        return {Field(name): object.__getattribute__(value, name) for name in names}
    return None


def _is_stateful(value: object) -> bool:
    """An object that keeps its identity from round to round."""
    return (
        _is_plain_object(value)
        and type(value) not in (AnyRequest, Symbol, Condition)
        and _items(value) is None
    )


def _is_plain_object(value: object) -> bool:
    """An instance of classes that are all written in Python."""
    classes = type(value).__mro__[:-1]
    in_python = all(kind.__flags__ & (1 << 9) for kind in classes)
    return bool(classes) and in_python and type(value).__new__ is object.__new__


def _attributes(owner: object, with_defaults: bool) -> Iterator[tuple[str, object]]:
    """What it holds. A value that its class gives counts as its own, since it may assign one."""
    found: dict[str, object] = {}
    for kind in reversed(type(owner).__mro__):
        for name, member in vars(kind).items():
            if isinstance(member, Deferred):
                continue
            if isinstance(member, MemberDescriptorType):
                if hasattr(owner, name):
                    found[name] = member.__get__(owner)
            elif hasattr(type(member), "__get__") or isdatadescriptor(member):
                found.pop(name, None)
            elif with_defaults and not name.startswith(("__", "_abc_")):
                found[name] = member
    if hasattr(owner, "__dict__"):
        found |= object.__getattribute__(owner, "__dict__")
    return iter(found.items())
