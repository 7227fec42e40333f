"""The layout of a run's state, which grows as paths are explored.

An attribute's value has a *form*, such as "a tuple of two numbers" or "None". The numbers in it are
the state's variables. An attribute with several forms has one more, which tells its form.
"""

from functools import cached_property
from inspect import getattr_static
from typing import Any, NamedTuple

from proofs_check.logic import terms
from proofs_check.logic.terms import ONE, ZERO, Polynomial, Variable
from proofs_check.symbolic.execution import refuse
from proofs_check.symbolic.watch import Watch, definition_of

MAX_FORMS = 16
IS_INT, CASE = " is an int", " has form"

_GROWING = (
    f"takes more than {MAX_FORMS} forms, where each length of a container, each string and each "
    "float is one; keep running totals in exact numbers, or start a deque full"
)
_LATE = "appears after __init__; give it a first value there"
_CACHED = "is a cached_property, whose value appears after __init__; write @property"

Values = dict[str, Polynomial]
"""A term for each of the state's variables, by name."""


class Form(NamedTuple):
    kind: str  # "number", "flag", "constant", "object", "method", "request" or "container"
    detail: Any = None  # a constant's type and value, an object's name, a container's type
    parts: tuple[tuple[Any, "Form"], ...] = ()  # of a container, each under its key


class Slot(NamedTuple):
    owner: str  # the path by which its object was first reached
    attribute: str

    def __str__(self) -> str:
        return f"{self.owner}.{self.attribute}".lstrip(".")


Snapshot = dict[Slot, tuple[Form, Values]]


class Layout:
    """All that the state has been seen to look like.

    It is hopeful. A number that has never changed is taken for a constant, and numbers that have
    always been the same term for one variable, until some path shows otherwise.
    """

    def __init__(self) -> None:
        self.classes: dict[str, type] = {}
        self.forms: dict[Slot, list[Form]] = {}
        self.constant: dict[str, Polynomial | None] = {}  # None: it has changed
        self.same_as: dict[str, str] = {}  # the one that stands for it, which may be itself
        self.flags: set[str] = set()
        self._holders: dict[str, Slot] = {}  # of each number
        self._names: dict[tuple[Slot, int], list[str]] = {}  # of the numbers in each form
        self._relied_on: dict[str | Slot, object] = {}

    def term(self, name: str) -> Polynomial:
        return self.constant[name] or terms.lone(self.variable(name))

    def read(self, name: str) -> Polynomial:
        """`term`, for building a state that code will run on."""
        self._relied_on.setdefault(name, self.term(name))
        return self.term(name)

    def read_forms(self, slot: Slot) -> list[Form]:
        self._relied_on.setdefault(slot, len(self.forms[slot]))
        return self.forms[slot]

    def is_outdated(self) -> bool:
        """Whether what was read since `start_afresh` has since proved too hopeful."""
        return any(
            was != (len(self.forms[key]) if isinstance(key, Slot) else self.term(key))
            for key, was in self._relied_on.items()
        )

    def start_afresh(self) -> None:
        self._relied_on.clear()

    def variable(self, name: str) -> Variable:
        """It is whole if it is always an `int`, or is one of our own that count and mark."""
        name = self.same_as.get(name, name)
        return terms.variable(name, whole=self.constant.get(name + IS_INT, ONE) is ONE)

    def variables(self) -> list[str]:
        changing = (name for name, term in self.constant.items() if term is None)
        return [name for name in changing if self.same_as.get(name, name) == name]

    def set_free(self, name: str) -> None:
        """Before anything is learned: know nothing of this number."""
        self.constant[name] = None

    def learn(self, snapshot: Snapshot, watch: Watch, *, starting: bool) -> Values:
        """Take in a state, and return its numbers' values."""
        values: Values = {}
        if starting and self.forms and (odd := snapshot.keys() ^ self.forms.keys()):
            where = watch.stores.get(min(odd).attribute)
            refuse(f"{min(odd)} is set for some parameters and not for others", where)
        for slot, (form, numbers) in snapshot.items():
            index = self._index(slot, form, watch, starting)
            if self._names.setdefault((slot, index), list(numbers)) != list(numbers):
                where = watch.stores.get(slot.attribute)
                refuse(f"a key of {slot} changes to an equal one, such as 0 to False", where)
            for name in numbers:
                if self._holders.setdefault(name, slot) != slot:
                    where = watch.stores.get(slot.attribute)
                    refuse(f"{name} is part of an object at times, and of a tuple at others", where)
            values |= {**numbers, f"{slot}{CASE}": terms.constant(index)}
        if not self.same_as:
            plain = (name for name in values if name + IS_INT in values and name not in self.flags)
            self.same_as = dict.fromkeys((n for n in plain if n not in self.constant), "")
        self._separate(values if starting else self._untouched(values) | values)
        for name, term in values.items():
            if starting or term.value is not None:  # else it may be of this round alone
                self.constant.setdefault(name, term)
            if self.constant.get(name, ZERO) not in (term, None) or name not in self.constant:
                self.constant[name] = None
        return values

    def _untouched(self, values: Values) -> Values:
        """The numbers that a round left alone. That one equals a number that it set is a hope."""
        touched = {self.same_as[name] for name in values.keys() & self.same_as.keys()}
        untouched = [name for name in self.constant if name not in values]
        for name in untouched:
            if self.same_as.get(name.removesuffix(IS_INT)) in touched:
                self.read(name)
        return {name: self.term(name) for name in untouched}

    def _index(self, slot: Slot, form: Form, watch: Watch, starting: bool) -> int:
        if form not in self.forms.get(slot, ()):
            if slot not in self.forms and not starting:
                member = getattr_static(self.classes[slot.owner], slot.attribute, None)
                self._refuse(slot, _CACHED if type(member) is cached_property else _LATE, watch)
            if len(self.forms.setdefault(slot, [])) == MAX_FORMS:
                self._refuse(slot, _GROWING, watch)
            self.forms[slot].append(form)
        return self.forms[slot].index(form)

    def _refuse(self, slot: Slot, what: str, watch: Watch) -> None:
        where = watch.stores.get(slot.attribute) or definition_of(self.classes[slot.owner])
        refuse(f"{slot} {what}", where)

    def _separate(self, values: Values) -> None:
        """The first of each group stands for it: one of the run's totals, if it has one."""
        firsts: dict[object, str] = {}
        for name, first in self.same_as.items():
            key = first, values.get(name, name), values.get(name + IS_INT)
            self.same_as[name] = firsts.setdefault(key, name)
