"""Any state that the layout allows, built from the real classes."""

from collections import deque
from collections.abc import Callable
from contextlib import ExitStack
from fractions import Fraction
from functools import partial
from inspect import getattr_static
from types import MemberDescriptorType, MethodType
from typing import Any

from proofs_check.logic import terms
from proofs_check.logic.terms import ONE, TRUE, Formula, Polynomial
from proofs_check.prover.inspector import Inspector, part_name
from proofs_check.prover.layout import CASE, IS_INT, Form, Layout, Slot, Snapshot, Values
from proofs_check.symbolic.deferral import deferring
from proofs_check.symbolic.execution import refuse
from proofs_check.symbolic.symbols import Symbol, condition
from proofs_check.symbolic.watch import Watch

Resolve = Callable[[Polynomial], Polynomial]
"""Leaves a term as it is for a proof, and gives its value when a path is replayed."""


def is_set(flag: Polynomial) -> Formula:
    return terms.at_least(flag, ONE)


def has_form(case: Polynomial, index: int, count: int) -> Formula:
    """The last of the forms is the one that is left when it has no other."""
    others = [terms.equal(case, terms.constant(other)) for other in range(count - 1)]
    return others[index] if index < count - 1 else terms.negate(terms.any_of(others))


def as_number(term: Polynomial, is_int: Formula) -> Any:
    if term.value is None or is_int.variables:
        return Symbol(term, is_int)
    return int(term.value) if is_int is TRUE else Fraction(term.value)


class State:
    """An attribute with several forms takes one when it is read, so an unread one costs no fork.

    Use it in a `with` statement.
    """

    def __init__(self, layout: Layout, watch: Watch, resolve: Resolve) -> None:
        self._layout, self._watch, self._resolve = layout, watch, resolve
        self._first: Snapshot = {}
        self._deferrals = ExitStack()
        self.objects: dict[str, object] = {}

    def __enter__(self) -> "State":
        classes = self._layout.classes
        self.objects = {name: object.__new__(kind) for name, kind in classes.items()}
        self._inspector = Inspector(self._layout, self._watch, self.objects)
        deferred = list(filter(self._is_deferred, self._layout.forms))
        for slot in self._layout.forms:
            if slot not in deferred:
                self._load(*slot)
        for owner, attribute in deferred:
            load = partial(self._load, owner, attribute)
            self._deferrals.enter_context(deferring(self.objects[owner], attribute, load))
        return self

    def __exit__(self, *_: object) -> None:
        self._deferrals.close()

    @property
    def root(self) -> Any:
        return self.objects[""]

    def snapshot(self) -> Snapshot:
        return Inspector(self._layout, self._watch, self.objects).snapshot(self.root)

    def changes(self) -> Snapshot:
        """The attributes that are no longer as they were built."""
        return {slot: now for slot, now in self.snapshot().items() if self._first.get(slot) != now}

    def _is_deferred(self, slot: Slot) -> bool:
        kind, forms = self._layout.classes[slot.owner], self._layout.forms[slot]
        if len(forms) == 1 and forms[0].kind != "request":
            return False
        return not isinstance(getattr_static(kind, slot.attribute, None), MemberDescriptorType)

    def _load(self, owner: str, attribute: str) -> object:
        slot = Slot(owner, attribute)
        forms, case = self._layout.read_forms(slot), self._term(f"{slot}{CASE}")
        form = next(f for i, f in enumerate(forms) if condition(has_form(case, i, len(forms))))
        value, values = self._build(form, str(slot)), Values()
        self._inspector.form(value, str(slot), values)
        self._first[slot] = form, values
        _put(self.objects[slot.owner], slot.attribute, value)
        return value

    def _term(self, name: str) -> Polynomial:
        return self._resolve(self._layout.read(name))

    def _build(self, form: Form, name: str) -> object:
        match form.kind:
            case "number":
                return as_number(self._term(name), is_set(self._term(name + IS_INT)))
            case "flag":
                return condition(is_set(self._term(name)))
            case "object":
                return self.objects[form.detail]
            case "method":
                function, owner = form.detail
                return MethodType(function, self.objects[owner])
            case "constant":
                return form.detail[1]
            case "request":
                refuse(f"{name} is the request of an earlier round")
        parts = {key: self._build(part, part_name(name, key)) for key, part in form.parts}
        kind, maxlen = form.detail
        return _container(kind, maxlen, parts)


def _container(kind: Any, maxlen: int | None, parts: dict[Any, object]) -> object:
    if kind is dict:
        return parts
    if kind is deque:
        return deque(parts.values(), maxlen)
    if kind is list:
        return list(parts.values())
    if issubclass(kind, tuple):
        return tuple.__new__(kind, parts.values())
    record = object.__new__(kind)
    for name, part in parts.items():
        _put(record, str(name), part)
    return record


def _put(owner: object, attribute: str, value: object) -> None:
    """Set an attribute, and run none of the class's own code in doing so."""
    member = getattr_static(type(owner), attribute, None)
    if isinstance(member, MemberDescriptorType):
        member.__set__(owner, value)
    else:
        object.__getattribute__(owner, "__dict__")[attribute] = value
