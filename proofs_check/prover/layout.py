"""Finding a run's state by looking: every attribute of every object that it holds.

An attribute's value has a *form*, such as "a tuple of two numbers" or "None". The numbers in it are
the state's variables. An attribute that takes several forms has one more variable, for which it has.
"""

import dataclasses
from collections import deque
from collections.abc import Iterator
from fractions import Fraction
from inspect import isdatadescriptor
from types import MemberDescriptorType
from typing import Any, NamedTuple

from proofs_check.logic import terms
from proofs_check.logic.terms import ONE, ZERO, Polynomial, Variable
from proofs_check.prover.contracts import AnyRequest
from proofs_check.symbolic.constants import is_record
from proofs_check.symbolic.execution import refuse
from proofs_check.symbolic.symbols import Symbol, as_symbol, is_truth
from proofs_check.symbolic.watch import Watch, definition_of

MAX_FORMS = 16
IS_INT, CASE = " is an int", " has form"

Values = dict[str, Polynomial]
"""A term for each of the state's variables, by name."""


class Form(NamedTuple):
    kind: str  # "number", "flag", "constant", "object", "request" or "container"
    detail: Any = None  # a constant's type and value, an object's name, a container's type
    parts: tuple[tuple[Any, "Form"], ...] = ()  # of a container, each under its key


class Slot(NamedTuple):
    owner: str  # the path by which its object was first reached
    attribute: str

    def __str__(self) -> str:
        return f"{self.owner}.{self.attribute}".lstrip(".")


Snapshot = dict[Slot, tuple[Form, Values]]


class Layout:
    """All that the state has been seen to look like. `version` rises with each discovery."""

    def __init__(self) -> None:
        self.classes: dict[str, type] = {}
        self.forms: dict[Slot, list[Form]] = {}
        self.constant: dict[str, Polynomial | None] = {}  # None: this variable has changed
        self.flags: set[str] = set()
        self.version = 0

    def term(self, name: str) -> Polynomial:
        return self.constant[name] or terms.lone(self.variable(name))

    def variable(self, name: str) -> Variable:
        """It is whole if it is always an `int`, or is one of our own that count and mark."""
        return terms.variable(name, whole=self.constant.get(name + IS_INT, ONE) is ONE)

    def variables(self) -> list[str]:
        return [name for name, term in self.constant.items() if term is None]

    def vary(self, name: str) -> None:
        if self.constant.get(name, ZERO) is not None:
            self.constant[name] = None
            self.version += 1

    def learn(self, snapshot: Snapshot, watch: Watch, *, starting: bool) -> Values:
        """Take in a state, and return its variables' values."""
        values: Values = {}
        for slot, (form, numbers) in snapshot.items():
            where = watch.stores.get(slot.attribute) or definition_of(self.classes[slot.owner])
            if slot not in self.forms and not starting:
                refuse(f"{slot} appears after __init__; give it a first value there", where)
            forms = self.forms.setdefault(slot, [])
            if form not in forms and len(forms) == MAX_FORMS:
                refuse(
                    f"{slot} keeps growing, or keeps taking new values that are not exact", where
                )
            if form not in forms:
                forms.append(form)
                self.version += 1
            values |= {**numbers, f"{slot}{CASE}": terms.constant(forms.index(form))}
        for name, term in values.items():
            if starting or term.value is not None:  # else it may be of this round alone
                self.constant.setdefault(name, term)
            if self.constant.get(name) is not term:
                self.vary(name)
        return values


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
            for self._attribute, value in _attributes(owner, self._starting):
                slot, values = Slot(name, self._attribute), {}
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
        self._vet(value, name)
        return Form("constant", (type(value), value))

    def _container(self, value: Any, items: dict[Any, Any], name: str, values: Values) -> Form:
        if isinstance(value, list | dict | deque):
            if id(value) in self._containers:
                self._refuse(f"{name} is a container that is also held elsewhere")
            self._containers.add(id(value))
        self._vet((type(value), *(key for key in items if not isinstance(key, Field))), name)
        parts = tuple((k, self.form(v, part_name(name, k), values)) for k, v in items.items())
        return Form("container", (type(value), getattr(value, "maxlen", None)), parts)

    def _object(self, value: object, name: str) -> str:
        if id(value) not in self._names:
            if not self._starting:
                self._refuse(f"{name} is an object that is made after __init__")
            self._vet(type(value), name)
            if self._layout.classes.setdefault(name, type(value)) is not type(value):
                self._refuse(f"the class of {name} depends on the parameters")
            self._names[id(value)], self._objects[name] = name, value
        return self._names[id(value)]

    def _vet(self, value: object, name: str) -> None:
        if reason := self._watch.constants.objection(value):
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
