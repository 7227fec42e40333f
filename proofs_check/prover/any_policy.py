"""Any policy at all, to stand as ROB or as the adviser in a proof."""

from typing import Any, Literal, NoReturn

from proofs_check.prover.contracts import AnyRequest, Offer
from proofs_check.symbolic import execution
from proofs_check.symbolic.execution import unwatched
from reference import Action, Number, Policy, Problem, Request, Settings

Shows = Literal["a number", "none", "either"]


class MultiplierRead(BaseException):
    """The code used a multiplier that stood for both a number and None, so each needs a proof."""


class _Either:
    """A number or None. It can be passed on, and not used."""

    def _read(self, *_: object) -> NoReturn:
        raise MultiplierRead

    __bool__ = __float__ = __int__ = __neg__ = __pos__ = __abs__ = __format__ = _read
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __pow__ = _read
    __truediv__ = __rtruediv__ = __lt__ = __le__ = __gt__ = __ge__ = __ne__ = _read

    def __getattr__(self, name: str) -> NoReturn:
        raise AttributeError(name) if name.startswith("_") else MultiplierRead

    def __eq__(self, other: object) -> NoReturn:
        raise MultiplierRead

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        if not execution.is_trusted(execution.module_of(execution.asker())):
            raise MultiplierRead
        return _Either


class AnyPolicy(Policy):
    """Two of one `name` play alike while they have seen the same and have the same budget."""

    advice: Number | None = None

    def __init__(self, problem: Problem, settings: Settings, *, name: str, shows: Shows) -> None:
        self.name, self.shows = name, shows
        first: dict[Shows, Any] = {"a number": problem.budget, "none": None, "either": _Either()}
        self.multiplier = first[shows]

    @unwatched
    def observe(self, request: Request, advice: Number | None) -> None:
        self.advice = advice
        if self.shows == "a number":
            self.multiplier = _offer_of(request).number(f"{self.name}.multiplier")

    @unwatched
    def decide(self, request: Request, remaining: Number) -> Action:
        seen = () if self.advice is None else (self.advice,)
        return _offer_of(request).pick(self.name, remaining, *seen)


def _offer_of(request: Request) -> Offer:
    assert isinstance(request, AnyRequest)
    return request._round
