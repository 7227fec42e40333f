"""Symbolic numbers, problems and requests, which reference's functions accept as real ones."""

from collections.abc import Callable, Sequence
from functools import reduce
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
    each = _for_all(actions, lambda b, _: {"b >= lo": b >= lo, "b <= hi": b <= hi})
    return {"lo > 0": lo > 0, "lo <= hi": lo <= hi} | each


def reward_bounds(bounds: Bounds, *actions: Action) -> Hypotheses:
    """Assumption 1, on reward."""
    most = bounds.reward_max
    each = _for_all(actions, lambda _, f: {"f >= 0": f >= 0, "f <= fmax": f <= most})
    return {"fmax >= 0": most >= 0} | each


def rate_bounds(bounds: Bounds, *actions: Action) -> Hypotheses:
    """Assumption 4."""
    low, high = bounds.rate_min, bounds.rate_max
    each = _for_all(actions, lambda b, f: {"f >= l*b": f >= low * b, "f <= u*b": f <= high * b})
    return {"l >= 0": low >= 0, "l <= u": low <= high} | each


def _for_all(actions: Sequence[Action], facts: Callable[[Term, Term], Hypotheses]) -> Hypotheses:
    merged: Hypotheses = {}
    for action in actions:
        for name, fact in facts(*action).items():
            merged[name] = z3.And(merged[name], fact) if name in merged else fact
    return merged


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
        return reduce(z3.And, facts, z3.BoolVal(True))
