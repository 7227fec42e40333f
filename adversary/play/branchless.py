"""`reference.Player` without a branch, for arrays and for a solver's expressions.

The multiplier's update, the action rule and the guards are reference's own code. As there, an
array or a solver's expression passes as a `Number`, and a condition on one as a `bool`.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reference import (
    Action,
    Advice,
    AverageOfRatios,
    Greedy,
    MirrorDescent,
    PolicyFactory,
    Position,
    PricingPolicy,
    Problem,
    RatioOfAverages,
    Request,
    RetirementAware,
    Robust,
    Settings,
)
from reference.guards import State
from reference.numbers import Number, at_least, both, choose, exceeds, select
from reference.requests import pays, slope

BRANCHLESS = (
    Advice,
    AverageOfRatios,
    Greedy,
    MirrorDescent,
    PricingPolicy,
    RatioOfAverages,
    RetirementAware,
    Robust,
)
"""The policies that a `Pacer` is known to play faithfully."""

_UNSEEN = cast(Request, None)
"""In place of the request, which neither these policies nor our guards' fallback look at."""


@select.register(np.ndarray)
def _where(condition: NDArray[np.bool_], yes: ArrayLike, no: ArrayLike) -> object:
    if isinstance(yes, tuple) and isinstance(no, tuple):  # two actions
        return Action._make(np.where(condition, a, b) for a, b in zip(yes, no, strict=True))
    return np.where(condition, yes, no)


class _Account:
    """A budget, and what it has earned."""

    def __init__(self, problem: Problem, curves: bool = False) -> None:
        self.bounds, self._curves = problem.bounds, curves
        self._zero = self._overpaid = 0 * problem.budget
        self.remaining: Number = problem.budget
        self.earned: Number = self._zero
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
        self._roomy = _all_at_least(self.remaining, self.bounds.wear_max)
        self.alive = self.affords(self.bounds.wear_min)
        return paid


def _all_at_least(budgets: object, wear: Number) -> bool:
    return isinstance(budgets, np.ndarray) and bool(budgets.min() >= wear)


def _cut(left: Action, right: Action, wear: Number) -> Action:
    with np.errstate(divide="ignore", invalid="ignore"):
        return Action(wear, left.reward + slope(left, right) * (wear - left.wear))


class Pacer(_Account):
    """Plays a `PricingPolicy`. Each round calls `price`, then `play`."""

    def __init__(
        self, policy: PolicyFactory, problem: Problem, settings: Settings, *, curves: bool = False
    ) -> None:
        super().__init__(problem, curves)
        self._rule = cast(PricingPolicy, policy(problem, settings))
        self.multiplier = self._rule.multiplier  # frozen at retirement

    def price(self, advice: Number | None) -> Number:
        """The multiplier for this round."""
        self._rule.observe(_UNSEEN, advice)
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

    def price(self, advice: Number | None) -> Number:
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
        choice = self.prefers(idle, heavy, self._zero)  # the greedy one, for an endgame
        by_robust = self.prefers(idle, heavy, robust.multiplier)
        by_advice = self.prefers(idle, heavy, adviser.multiplier)
        copied = adviser.prefers(idle, heavy, adviser.multiplier)
        robust.play(points)
        advised = adviser.play(points)
        if self._endgame is not True:
            admits_heavy = guard.holds(state.after(heavy, advised))
            admits_idle = guard.holds(state.after(idle, advised))
            blend = choose(self._copies(state, advised), copied, by_advice)
            for response in (by_advice, by_robust):  # ROB's comes last, so it wins if admitted
                blend = choose(choose(response, admits_heavy, admits_idle), response, blend)
            choice = choose(self._endgame, choice, blend)
        return self.pay(choose(choice, heavy, idle))

    def _copies(self, state: State, advised: Action) -> bool:
        """Whether the guard's fallback is the advice's action, and not our response to its price.

        The fallback only picks one of two actions, so we mark them with the rewards 1 and 0.
        """
        picked = self._guard.fallback(_UNSEEN, state, Action(advised.wear, 1), Action(0, 0))
        return cast(bool, picked.reward)
