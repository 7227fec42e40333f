"""Any policy at all, to stand as ROB or as the adviser in a proof.

All that it has been told is one number, its memory. What it plays and shows is an unknown function
of that, so two of one name agree exactly as long as they are told the same things.
"""

import zlib
from dataclasses import dataclass
from typing import Any, NoReturn

from proofs_check.logic.printing import show
from proofs_check.prover.any_request import AnyRequest, Offer
from proofs_check.symbolic import execution
from proofs_check.symbolic.execution import refuse, unwatched
from proofs_check.symbolic.explorer import running
from proofs_check.symbolic.symbols import Symbol, number
from reference import Action, Number, Policy, Problem, Request, Settings


class OpaqueRead(BaseException):
    """The code used a value of which nothing is known, not even whether it is None."""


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
        raise AttributeError(name) if name.startswith("_") else OpaqueRead

    __hash__ = _read

    def __eq__(self, other: object) -> NoReturn:
        raise OpaqueRead

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        if not execution.may_see_symbols(execution.asker()):
            raise OpaqueRead
        return Opaque


class AnyPolicy(Policy):
    """If `opaque`, so is its multiplier. Otherwise each reading forks on whether it has one."""

    @unwatched
    def __init__(self, problem: Problem, settings: Settings, *, name: str, opaque: bool) -> None:
        given = zlib.crc32(_text((problem, *vars(settings).values())).encode())
        self.name, self.opaque, self.note = name, opaque, Opaque(0)
        self.memory, self.price, self.priced = (
            number(f"{name}.{part}.{given:x}") for part in ("memory", "price", "priced")
        )
        self.request: Request | None = None

    @property
    @unwatched
    def multiplier(self) -> Any:  # type: ignore[override]
        if self.opaque:
            return Opaque(self.price)
        return self.price if self.priced > 0 else None

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        if running() and not execution.may_see_symbols(execution.asker()):
            refuse("the type of ROB or the adviser, which may be any policy, is tested")
        return AnyPolicy

    @unwatched
    def observe(self, request: Request, advice: Number | None) -> None:
        self.request = request
        self._remember("observed", *(() if advice is None else (advice,)))

    @unwatched
    def decide(self, request: Request, remaining: Number) -> Action:
        action = self._offer().pick(self.name, remaining, self.memory)
        self._remember("decided", remaining)
        return action

    @unwatched
    def learn(self, action: Action) -> None:
        self._remember("learned", *action)

    def _remember(self, event: str, *told: Number) -> None:
        offer, inputs = self._offer(), (self.memory, *told)
        self.memory, self.price, self.priced = (
            offer.unknown(f"{self.name}.{event}.{part}", *inputs)
            for part in ("memory", "price", "priced")
        )

    def _offer(self) -> Offer:
        if not isinstance(self.request, AnyRequest):
            refuse("ROB or the adviser must observe the round's own request first")
        return self.request._round


@dataclass(frozen=True)
class AnyFactory:
    """Makes an `AnyPolicy`. It may or may not be the same as another, so it cannot be compared."""

    name: str
    opaque: bool

    def __call__(self, problem: Problem, settings: Settings) -> Policy:
        return AnyPolicy(problem, settings, name=self.name, opaque=self.opaque)

    def __eq__(self, other: object) -> NoReturn:
        refuse("ROB or the adviser, which may be any policy, is compared")


def _text(value: object) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(_text, value))})"
    return show(value.term) if isinstance(value, Symbol) else repr(value)
