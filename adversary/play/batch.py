"""Playing a whole population of instances at once, through reference's own policy classes.

Every number in a policy becomes an array with one entry for each member of the population.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from adversary.play.branchless import Pacer
from reference import Action, InputError, PolicyFactory, PricingPolicy, Problem, Settings

Floats = NDArray[np.float64]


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
    problem = problem.convert(float)
    settings = settings.filled(problem)
    kind = type(policy(problem, settings))
    if kind.decide is not PricingPolicy.decide:
        raise InputError(f"{kind.__name__} has its own `decide`, so it cannot run in batches")
    shape = np.broadcast_shapes(np.shape(wears), np.shape(rewards), (problem.horizon, 1, 1))
    advised = [None] * shape[0] if advice is None else _spread(advice, shape[::2])
    pacer = Pacer(policy, problem, settings, curves=curves)
    rounds_alive = np.zeros(shape[2], dtype=np.int64)
    rounds = zip(_spread(wears, shape), _spread(rewards, shape), advised, strict=True)
    for wear, reward, hint in rounds:
        rounds_alive += pacer.alive
        pacer.price(hint)
        pacer.play(list(map(Action, wear, reward)))
    spent = problem.budget - np.maximum(np.asarray(pacer.remaining), 0)
    multiplier = _spread(np.asarray(pacer.multiplier), shape[2:])
    return Batch(np.asarray(pacer.earned), spent, rounds_alive, multiplier)


def _spread(values: ArrayLike, shape: tuple[int, ...]) -> Floats:
    return np.broadcast_to(np.asarray(values, dtype=float), shape)
