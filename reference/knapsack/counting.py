"""A second bound, from the number of rounds that can afford more than idling.

Where every offer pays a fixed bonus on top of one rate, the plain relaxation also collects a share
of one more bonus than fits, and no search closes that gap quickly.
"""

from bisect import bisect_left, bisect_right
from fractions import Fraction
from functools import cache
from itertools import accumulate

from reference.knapsack.core import Choices, Core, steepest_first


def counted_ceiling(core: Core, budget: int) -> Fraction:
    """A bound on the gain of finite menus.

    Charge each round that does not idle a fee, and refund it for as many as could fit. That
    bounds the optimum whatever the fee, and best where the relaxation stops using more rounds.
    """
    menus = [points for points, _ in core.rounds]
    room = budget - sum(points[0][0] for points in menus)
    smallest_steps = sorted(points[1][0] - points[0][0] for points in menus if points[1:])
    most_busy = bisect_right(list(accumulate(smallest_steps)), room)

    @cache
    def charged(fee: int) -> Core:
        rounds = [
            Choices([idle, *((wear, reward - fee) for wear, reward in heavier)], divisible=False)
            for idle, *heavier in menus
        ]
        return Core(rounds, steepest_first(rounds), budget)

    def ceiling(fee: int) -> Fraction:
        return charged(fee).reward + charged(fee).ceiling + fee * most_busy - core.reward

    if core.busy < most_busy:
        return core.ceiling
    richest = max(reward for points in menus for _, reward in points)
    unit = richest // 2**40 + 1
    fees = range(0, richest + unit, unit)
    best = bisect_left(fees, True, key=lambda fee: ceiling(fee + unit) >= ceiling(fee))
    return ceiling(best * unit)
