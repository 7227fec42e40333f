"""Playing a whole population of instances at once, through reference's own policy classes.

Every number in a policy becomes an array with one entry for each member of the population.
"""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reference import Action, Bounds, InputError, PolicyFactory, PricingPolicy, Problem, Settings
from reference.numbers import at_least, exceeds, select
from reference.requests import pays, slope

__all__ = ["Batch", "run_batch"]

Floats = NDArray[np.float64]

select.register(np.ndarray, np.where)


class Batch(NamedTuple):
    """Totals, one for each member."""

    reward: Floats
    wear: Floats
    rounds_alive: NDArray[np.int64]
    multiplier: Floats  # after the last round, or frozen at retirement


def run_batch(
    policy: PolicyFactory,
    problem: Problem,
    settings: Settings,
    wears: ArrayLike,
    rewards: ArrayLike,
    *,
    curves: bool = False,
    advice: ArrayLike | None = None,
) -> Batch:
    """`reference.run` in floats, for a policy that plays (7) at its multiplier.

    `wears` and `rewards` broadcast to (rounds, points, population), with the points in order of
    wear from wear_min; `advice` broadcasts to (rounds, population). Bounds are not checked.
    """
    problem = in_floats(problem)
    rule: Any = policy(problem, settings.filled(problem))
    if type(rule).decide is not PricingPolicy.decide:
        raise InputError(f"{type(rule).__name__} has its own `decide`, so it cannot run in batches")
    shape = np.broadcast_shapes(np.shape(wears), np.shape(rewards), (problem.horizon, 1, 1))
    all_wears, all_rewards = (_spread(values, shape) for values in (wears, rewards))
    advised = [None] * shape[0] if advice is None else _spread(advice, shape[::2])

    remaining: Any = np.full(shape[2], problem.budget)
    earned, overpaid, frozen = np.zeros((3, shape[2]))
    rounds_alive = np.zeros(shape[2], dtype=np.int64)
    alive: Any = True
    for wear, reward, hint in zip(all_wears, all_rewards, advised, strict=True):
        rule.observe(None, hint)
        capped = remaining.min() < problem.bounds.wear_max
        if capped:
            frozen = np.where(alive, rule.multiplier, frozen)
            alive = at_least(remaining, problem.bounds.wear_min)
        points = list(map(Action, wear, reward))
        action = _respond(points, rule.multiplier, remaining if capped else None, curves)
        rule.learn(action)  # A retired member goes on learning, and nothing reads it.
        paid: Any = Action(action.wear * alive, action.reward * alive) if capped else action
        due = paid.wear - overpaid  # Kahan's summation, as in `Player`
        before, remaining = remaining, remaining - due
        overpaid = (before - remaining) - due
        earned += paid.reward
        rounds_alive += alive
    spent = problem.budget - np.maximum(remaining, 0)
    return Batch(earned, spent, rounds_alive, np.where(alive, rule.multiplier, frozen))


def in_floats(problem: Problem) -> Problem:
    budget, horizon, bounds = problem
    return Problem(float(budget), horizon, Bounds(*map(float, bounds)))


def _spread(values: ArrayLike, shape: tuple[int, ...]) -> Floats:
    return np.broadcast_to(np.asarray(values, dtype=float), shape)


def _respond(points: list[Action], multiplier: Any, remaining: Any, curves: bool) -> Action:
    """(7) for each member. `remaining` is None while everyone can afford everything."""
    best = points[0]
    for lighter, point in pairwise(points):
        affordable = True if remaining is None else at_least(remaining, point.wear)
        if curves and remaining is not None:
            with np.errstate(divide="ignore", invalid="ignore"):
                cut = lighter.reward + slope(lighter, point) * (remaining - lighter.wear)
            point = _either(affordable, point, Action(remaining, cut))
            affordable = affordable | exceeds(remaining, lighter.wear)
        better = pays(best, point, multiplier)
        best = _either(better if remaining is None else better & affordable, point, best)
    return best


def _either(condition: bool, yes: Action, no: Action) -> Action:
    return Action(select(condition, yes.wear, no.wear), select(condition, yes.reward, no.reward))
