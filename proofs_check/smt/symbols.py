"""Symbolic numbers, problems and requests, which reference's functions accept as real ones."""

from typing import Any

import z3

from reference import Action, Bounds, Number, Problem
from reference.numbers import select
from reference.requests import pays

Term = Any
"""A Z3 term or a plain number. It passes as a `Number`, or as a `bool` if it is a condition."""

Hypotheses = dict[str, Term]
"""Conditions, each under the words that a report calls it by."""


def _select(condition: Term, yes: Term, no: Term) -> Term:
    if isinstance(yes, Action):
        return Action(*(_select(condition, a, b) for a, b in zip(yes, no, strict=True)))
    return z3.If(condition, _term(yes), _term(no))


def _term(value: Term) -> Term:
    return value if isinstance(value, bool | z3.ExprRef) else z3.RealVal(value)


select.register(z3.BoolRef, _select)


def reals(names: str) -> list[Term]:
    """One free real for each word. The same word always gives the same variable."""
    return [z3.Real(name) for name in names.split()]


def any_problem() -> Problem:
    budget, horizon, *bounds = reals("B T lo hi fmax l u")
    return Problem(budget, horizon, Bounds(*bounds))


def any_action(name: str) -> Action:
    return Action(*reals(f"b_{name} f_{name}"))


def whole(count: Term, least: int) -> Term:
    """All that the proofs use of a whole number: it is `least`, or at least one more."""
    return z3.Or(count == least, count >= least + 1)


def wear_bounds(bounds: Bounds, *actions: Action) -> Hypotheses:
    """Assumptions 1 and 2, on wear."""
    lo, hi = bounds.wear_min, bounds.wear_max
    return {
        "lo > 0": lo > 0,
        "lo <= hi": lo <= hi,
        "b >= lo": z3.And([wear >= lo for wear, _ in actions]),
        "b <= hi": z3.And([wear <= hi for wear, _ in actions]),
    }


def reward_bounds(bounds: Bounds, *actions: Action) -> Hypotheses:
    """Assumption 1, on reward."""
    return {
        "fmax >= 0": bounds.reward_max >= 0,
        "f >= 0": z3.And([reward >= 0 for _, reward in actions]),
        "f <= fmax": z3.And([reward <= bounds.reward_max for _, reward in actions]),
    }


def rate_bounds(bounds: Bounds, *actions: Action) -> Hypotheses:
    """Assumption 4."""
    low, high = bounds.rate_min, bounds.rate_max
    return {
        "l >= 0": low >= 0,
        "l <= u": low <= high,
        "f >= l*b": z3.And([reward >= low * wear for wear, reward in actions]),
        "f <= u*b": z3.And([reward <= high * wear for wear, reward in actions]),
    }


def preferred(chosen: Action, other: Action, multiplier: Number) -> Term:
    """Whether (7) may return `chosen` when `other` is affordable too."""
    lighter = other.wear < chosen.wear
    return z3.If(lighter, pays(other, chosen, multiplier), z3.Not(pays(chosen, other, multiplier)))


class AnyRequest:
    """Every request that offers these actions, and perhaps more. It need not be convex."""

    def __init__(self, *offered: Action) -> None:
        self.actions = list(offered)
        self._responses: list[tuple[Action, Number, Number]] = []

    def respond(self, multiplier: Number, remaining: Number) -> Action:
        response = any_action(str(len(self._responses) + 1))
        self.actions.append(response)
        self._responses.append((response, multiplier, remaining))
        return response

    def rule(self) -> Term:
        """What (7) says of the responses so far: affordable, and preferred to all that is."""
        facts = [response.wear <= remaining for response, _, remaining in self._responses]
        facts += [
            z3.Implies(other.wear <= remaining, preferred(response, other, multiplier))
            for response, multiplier, remaining in self._responses
            for other in self.actions
            if other is not response
        ]
        return z3.And(facts)
