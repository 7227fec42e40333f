"""Giving an object an attribute only when code first reads it.

The object keeps its own class, since code can tell a subclass from it. For the time being that
class holds a descriptor, which leaves every other object as it was.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from proofs_check.symbolic.execution import unwatched

_ABSENT = object()


class Deferred:
    def __init__(
        self, attribute: str, kind: type, owner: object, load: Callable[[], object]
    ) -> None:
        self._attribute, self._kind, self._owner, self._load = attribute, kind, owner, load
        self.hidden = vars(kind).get(attribute, _ABSENT)

    @unwatched
    def __get__(self, owner: object, kind: type) -> object:
        if owner is self._owner:
            return self._load()
        found = self.hidden
        for base in kind.__mro__[kind.__mro__.index(self._kind) + 1 :]:
            if found is _ABSENT:
                found = vars(base).get(self._attribute, _ABSENT)
        if found is _ABSENT:
            raise AttributeError(self._attribute)
        return found.__get__(owner, kind) if hasattr(found, "__get__") else found


@contextmanager
def deferring(owner: object, attribute: str, load: Callable[[], object]) -> Iterator[None]:
    """`load` must put the value in the object, and return it."""
    kind = type(owner)
    deferred = Deferred(attribute, kind, owner, load)
    type.__setattr__(kind, attribute, deferred)
    try:
        yield
    finally:
        if deferred.hidden is not _ABSENT:
            type.__setattr__(kind, attribute, deferred.hidden)
        elif attribute in vars(kind):
            type.__delattr__(kind, attribute)
