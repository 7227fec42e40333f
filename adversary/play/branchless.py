"""`reference.Player` without a branch, so that arrays and solver terms can play a policy.

The multiplier's update, the action rule and the guards are reference's own code.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from reference import Action, Advice, PolicyFactory, Position, Problem, Robust, Settings
from reference.guards import State
from reference.numbers import Number, at_least, both, choose, exceeds, select
from reference.requests import pays, slope


@select.register(np.ndarray)
def _where(condition: Any, yes: Any, no: Any) -> Any:
    if isinstance(yes, Action):
        return Action._make(_where(condition, *pair) for pair in zip(yes, no, strict=True))
    return np.where(condition, yes, no)


class _Account:
    """A budget, and what it has earned."""

    def __init__(self, problem: Problem, curves: bool = False) -> None:
        self.bounds, self._curves = problem.bounds, curves
        self._zero = self._overpaid = 0 * problem.budget
        self.remaining: Any = problem.budget
        self.earned: Any = self._zero
        self._roomy = self.remaining >= self.bounds.wear_max  # every member can afford anything
        self.alive = True

    def affords(self, wear: Number) -> bool:
        return self._roomy or at_least(self.remaining, wear)

    def prefers(self, lighter: Action, heavier: Action, multiplier: Number) -> bool:
        return both(self.affords(heavier.wear), pays(lighter, heavier, multiplier))

    def respond(self, points: Sequence[Action], multiplier: Number) -> Action:
        """(7), over points in order of wear."""
        best = points[0]
        for lighter, point in pairwise(points):
            if self._curves and not self._roomy:
                inside = both(exceeds(self.remaining, lighter.wear), self.remaining < point.wear)
                point = choose(inside, _cut(lighter, point, self.remaining), point)
            best = choose(self.prefers(best, point, multiplier), point, best)
        return best

    def pay(self, action: Action) -> Action:
        paid = choose(self.alive, action, Action(self._zero, self._zero))
        due = paid.wear - self._overpaid  # Kahan's summation, as in `Player`
        before, self.remaining = self.remaining, self.remaining - due
        self._overpaid = (before - self.remaining) - due
        self.earned = self.earned + paid.reward
        many = isinstance(self.remaining, np.ndarray)
        self._roomy = many and bool(self.remaining.min() >= self.bounds.wear_max)
        self.alive = self.affords(self.bounds.wear_min)
        return paid


def _cut(left: Action, right: Action, wear: Number) -> Action:
    with np.errstate(divide="ignore", invalid="ignore"):
        return Action(wear, left.reward + slope(left, right) * (wear - left.wear))


class Pacer(_Account):
    """Plays a `PricingPolicy`. Each round calls `price`, then `play`."""

    def __init__(
        self, policy: PolicyFactory, problem: Problem, settings: Settings, *, curves: bool = False
    ) -> None:
        super().__init__(problem, curves)
        self._rule: Any = policy(problem, settings)
        self.multiplier: Any = self._rule.multiplier  # frozen at retirement

    def price(self, advice: Any) -> Any:
        """The multiplier for this round."""
        self._rule.observe(None, advice)
        self.multiplier = choose(self.alive, self._rule.multiplier, self.multiplier)
        return self.multiplier

    def play(self, points: Sequence[Action]) -> Action:
        action = self.respond(points, self.multiplier)
        self._rule.learn(action)  # A retired member goes on learning, and nothing reads it.
        self.multiplier = choose(self.alive, self._rule.multiplier, self.multiplier)
        return self.pay(action)


class Blender(_Account):
    """Plays Algorithm 2 on menus of two points, where line 5 has only its two ends to try."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        super().__init__(problem)
        self._guard = settings.guard(problem, settings.parameters(problem).epsilon)
        self._robust = Pacer(Robust, problem, settings)
        self._adviser = Pacer(Advice, problem, settings)
        self._rounds_left = problem.horizon
        self._endgame = False

    def price(self, advice: Any) -> Any:
        """ROB's multiplier for this round."""
        self._adviser.price(advice)
        return self._robust.price(advice)

    def play(self, points: Sequence[Action]) -> Action:
        guard, robust, adviser = self._guard, self._robust, self._adviser
        position = Position(self._rounds_left, self.remaining, adviser.remaining)
        state = State(position, self.earned, adviser.earned)
        self._rounds_left -= 1
        for reached in guard.endgames(position).values():
            self._endgame = choose(reached, True, self._endgame)
        idle, heavy = points
        # Each choice is a truth value, "the heavy point", which a solver finds easiest.
        choice, first, last = (
            self.prefers(idle, heavy, multiplier)
            for multiplier in (self._zero, robust.multiplier, adviser.multiplier)
        )
        copied = adviser.prefers(idle, heavy, adviser.multiplier)
        robust.play(points)
        advised = adviser.play(points)
        if self._endgame is not True:
            admits = [guard.holds(state.after(point, advised)) for point in (heavy, idle)]
            fallback: Any = guard.fallback  # It only picks an action; the choice rides along.
            _, blend = fallback(None, state, Action(advised.wear, copied), Action(0, last))
            for response in (last, first):
                blend = choose(choose(response, *admits), response, blend)
            choice = choose(self._endgame, choice, blend)
        return self.pay(choose(choice, heavy, idle))
