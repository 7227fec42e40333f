"""Any policy at all, to stand as ROB or as the adviser in a proof.

All that it has been told is one number, its memory. What it plays and shows is an unknown function
of that, so two of one name agree exactly as long as they are told the same things.
"""

import sys
import zlib
from abc import ABCMeta
from collections.abc import Sequence
from dataclasses import dataclass
from types import FrameType
from typing import Any, NoReturn

from proofs_check.logic.printing import show
from proofs_check.prover.any_request import AnyRequest, Offer
from proofs_check.symbolic import execution
from proofs_check.symbolic.execution import refuse, unwatched
from proofs_check.symbolic.explorer import running
from proofs_check.symbolic.symbols import Symbol, number
from reference import Action, Number, Policy, Problem, Request, Settings

Tested = tuple[str, ...]
"""Which of "multiplier" and "note" the code may test for None."""

_ANY = "ROB or the adviser may be any policy"


class OpaqueRead(BaseException):
    """The code used a value of which nothing is known, not even whether it is None."""

    def __init__(self) -> None:
        super().__init__(f"{execution.place()}: the note of any ROB or adviser is read")


@dataclass(frozen=True, repr=False)
class Opaque:
    """A multiplier or None. It can be passed on, and not used."""

    _or_zero: Number

    def _read(self, *_: object) -> NoReturn:
        raise OpaqueRead

    __bool__ = __float__ = __int__ = __neg__ = __pos__ = __abs__ = __format__ = __iter__ = _read
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __pow__ = __getitem__ = _read
    __truediv__ = __rtruediv__ = __lt__ = __le__ = __gt__ = __ge__ = __ne__ = __repr__ = _read

    def __getattr__(self, name: str) -> NoReturn:
        raise OpaqueRead if _is_outsider(sys._getframe(1)) else AttributeError(name)

    __hash__ = __len__ = _read

    def __eq__(self, other: object) -> NoReturn:
        raise OpaqueRead

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        if not execution.may_see_symbols(execution.asker()):
            raise OpaqueRead
        return Opaque


ABCMeta.register(Sequence, Opaque)  # so that a pattern such as `case (a, b)` asks its length


class _AnyObject:
    """Whatever tells one policy or factory from another is refused."""

    def __getattr__(self, name: str) -> NoReturn:
        if _is_outsider(sys._getframe(1)):
            refuse(f"{_ANY}, and its .{name} is read")
        raise AttributeError(name)

    def __eq__(self, other: object) -> NoReturn:
        refuse(f"{_ANY}, and it is compared")

    def __hash__(self) -> NoReturn:
        refuse(f"{_ANY}, and it is hashed")

    def __repr__(self) -> NoReturn:
        refuse(f"{_ANY}, and it is turned into text")

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        if running() and not execution.may_see_symbols(execution.asker()):
            refuse(f"{_ANY}, and its type is tested")
        return type(self)


class AnyPolicy(_AnyObject, Policy):
    """Its multiplier and note are `Opaque`, but for those in `tested`, which may be None too."""

    @unwatched
    def __init__(self, problem: Problem, settings: Settings, *, name: str, tested: Tested) -> None:
        given = zlib.crc32(_text((problem, *vars(settings).values())).encode())
        self._name, self._tested = name, tested
        self._parts = ("memory", "price", "priced", *(["noted"] if "note" in tested else []))
        self._memory, self._price, self._priced, *self._noted = (
            number(f"{name}.{part}.{given:x}") for part in self._parts
        )
        self._request: Request | None = None

    @property
    @unwatched
    def multiplier(self) -> Any:  # type: ignore[override]
        if "multiplier" not in self._tested:
            return Opaque(self._price)
        return self._price if self._priced > 0 else None

    @property
    @unwatched
    def note(self) -> object:  # type: ignore[override]
        return None if "note" in self._tested and self._noted[0] <= 0 else Opaque(0)

    def __setattr__(self, name: str, value: object) -> None:
        if _is_outsider(sys._getframe(1)):
            refuse(f"{_ANY}, and its .{name} is set")
        super().__setattr__(name, value)

    def __bool__(self) -> NoReturn:
        refuse(f"{_ANY}, and its truth is tested; write `is not None`")

    @unwatched
    def observe(self, request: Request, advice: Number | None) -> None:
        self._request = request
        self._remember("observed", *(() if advice is None else (advice,)))

    @unwatched
    def decide(self, request: Request, remaining: Number) -> Action:
        if request is not self._offer().request:
            refuse("ROB or the adviser must decide on the round's own request")
        action = self._offer().pick(self._name, remaining, self._memory)
        self._remember("decided", remaining)
        return action

    @unwatched
    def learn(self, action: Action) -> None:
        self._remember("learned", *action)

    def _remember(self, event: str, *told: Number) -> None:
        offer, inputs = self._offer(), (self._memory, *told)
        self._memory, self._price, self._priced, *self._noted = (
            offer.unknown(f"{self._name}.{event}.{part}", *inputs) for part in self._parts
        )

    def _offer(self) -> Offer:
        if not isinstance(self._request, AnyRequest):
            refuse("ROB or the adviser must observe the round's own request first")
        return self._request._round


@dataclass(frozen=True, repr=False)
class AnyFactory(_AnyObject):
    """Makes an `AnyPolicy`."""

    _name: str
    _tested: Tested

    def __call__(self, problem: Problem, settings: Settings) -> Policy:
        return AnyPolicy(problem, settings, name=self._name, tested=self._tested)

    __eq__, __hash__ = _AnyObject.__eq__, _AnyObject.__hash__  # or `dataclass` writes its own


def _is_outsider(frame: FrameType) -> bool:
    """Whether it is code under proof, and not the prover's own."""
    return bool(running()) and not execution.is_trusted(execution.module_of(frame))


def _text(value: object) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(_text, value))})"
    return show(value.term) if isinstance(value, Symbol) else repr(value)
