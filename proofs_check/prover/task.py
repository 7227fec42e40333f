"""What is to be proved, and the moment of a run that a claim is asked about."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, Protocol

from reference import (
    Advice,
    Guard,
    Number,
    PolicyFactory,
    Problem,
    Request,
    SoundGuard,
    Step,
    Trace,
)
from reference.settings import Parameters


@dataclass(frozen=True, kw_only=True)
class Moment:
    """A run before its first round, or between two rounds, or after its last.

    The totals are the prover's own, added up from the actions that were played.
    """

    problem: Problem
    parameters: Parameters  # as the settings give them
    rounds_left: int
    remaining: Number
    earned: Number
    offered: Number  # the sum of each past round's largest reward, which no optimum exceeds
    advice_remaining: Number  # of the advice, on a budget of its own
    advice_earned: Number
    policy: Any  # the policy object, for claims about its state
    tally: Any = None


class Tally(Protocol):
    """Further totals that a claim needs, such as a sum of squares. It may look, and not touch."""

    def add(self, request: Request, step: Step, now: Moment) -> None:
        """Take in the round that was just played. `now` is the moment after it."""


Statement = Callable[[Moment], bool]
Requests = Literal["any", "concave", "full-range"]


@dataclass(frozen=True, kw_only=True)
class Task:
    policy: PolicyFactory
    claim: Statement
    invariant: Statement | None = None
    assuming: Statement | None = None
    requests: Requests = "any"
    guard: type[Guard] = SoundGuard
    tally: Callable[[Problem, Parameters], Tally] | None = None
    any_rob_and_adviser: bool = False  # in place of the policy's own `robust` and `adviser`
    only_a_guard: bool = False  # the user wrote only the guard, which sees no note or multiplier
    lasting_advice: bool = False  # the moment's advice is made to last
    slack: Callable[[Trace], Number | None] | None = None  # of the claim, to steer a search
    advised: bool = True  # whether the instance has advice
    adviser: PolicyFactory = Advice  # whose books are the moment's `advice_remaining` and so on
