"""What every check works with: a run under watch, and a reading of one inequality."""

import math
import operator
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from reference import Augmented, Number, Optimum, PricingPolicy, Request, Step, Trace, optimum
from reference.augmented import Blend
from reference.numbers import TOLERANCE

ROUNDING = 10 * TOLERANCE
"""What a float check forgives, as a share of its scale: more than the run itself may round."""

INVARIANT = "step-invariants"
"""The claim behind checks that the code does what the algorithm says."""


class NotApplicableError(Exception):
    """The run does not meet a check's hypotheses. The message names the one that fails."""


def require(hypothesis: bool, otherwise: str) -> None:
    if not hypothesis:
        raise NotApplicableError(otherwise)


class Reading(NamedTuple):
    round: int
    broken: bool
    slack: Number | None = None
    vacuous: bool = False
    sides: tuple[Number, Number] | None = None


def at_most(
    number: int, left: Number, right: Number, scale: Number, ceiling: Number | None = None
) -> Reading:
    """Read `left <= right`. `scale` is the size of its terms; `left` can never pass `ceiling`."""
    slack = right - left
    holds = slack >= -ROUNDING * scale if isinstance(slack, float) else slack >= 0
    vacuous = ceiling is not None and right >= ceiling
    # A run has dozens of readings a round, and this takes half as long as `Reading(...)`.
    return tuple.__new__(Reading, (number, not holds, slack, vacuous, (left, right)))


def worth_reading(lefts: Sequence[Number], rights: Sequence[Number]) -> Sequence[int]:
    """Which of many inequalities `left <= right` can matter to a report.

    If they are floats and each holds outright, only the first with the least slack does.
    """
    if not (rights and isinstance(rights[0], float) and all(map(operator.le, lefts, rights))):
        return range(len(rights))
    slacks = list(map(operator.sub, rights, lefts))
    return [slacks.index(min(slacks))]


def in_order(value: Number) -> tuple[float, Number]:
    """Sorts exactly as `value` does. Long Fractions are multiplied out only where floats tie."""
    try:
        return float(value), value
    except OverflowError:
        return math.inf if value > 0 else -math.inf, value


class Round(NamedTuple):
    number: int
    request: Request
    before: Number  # the budget that remained
    step: Step


class Watch:
    def __init__(self, trace: Trace, known: Optimum | None) -> None:
        self.trace, self._known = trace, known
        self.problem = trace.instance.problem
        self.bounds = self.problem.bounds
        self.parameters = trace.settings.parameters(self.problem)
        before = (self.problem.budget, *(step.remaining for step in trace.steps))
        numbers = range(1, self.problem.horizon + 1)
        self.rounds = list(map(Round, numbers, trace.instance.requests, before, trace.steps))
        lo, retired = self.bounds.wear_min, self.bounds.retired
        self.alive = [r for r in self.rounds if r.before >= lo or not retired(r.before)]

    @cached_property
    def priced(self) -> list[tuple[Round, Number]]:
        """The rounds that were decided by (7), each with its multiplier."""
        policy = self.trace.policy
        by_rule = issubclass(policy, Augmented) or policy.decide is PricingPolicy.decide
        require(by_rule, "the policy chooses its actions by a rule of its own")
        return [
            (r, r.step.multiplier)
            for r in self.alive
            if r.step.multiplier is not None
            and not (isinstance(r.step.note, Blend) and r.step.note.mode == "no-blend")
        ]

    @cached_property
    def optimum(self) -> Optimum:
        return self._known or optimum(self.trace.instance)


def running_sum(terms: Iterable[Number], *, towards: float) -> Iterator[Number]:
    """Partial sums. A Fraction grown too long is rounded the way that invents no violation."""
    total: Number = 0
    for term in terms:
        total += term
        if type(total) is Fraction and total.denominator.bit_length() > 256:
            total = Fraction(math.nextafter(float(total), towards))
        yield total
