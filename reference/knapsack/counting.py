"""A second bound, from the number of rounds that can afford more than idling.

Where every offer pays a fixed bonus on top of one rate, the plain relaxation also collects a share
of one more bonus than fits, and no search closes that gap quickly.
"""

from bisect import bisect_left
from fractions import Fraction
from functools import cache

from reference.knapsack.core import Core
from reference.knapsack.hulls import Choices, steepest_first


def counted_ceiling(core: Core) -> Fraction:
    """A bound on the gain of finite menus.

    Charge each round that does not idle a fee, and refund it for as many rounds as could fit. That
    bounds the optimum whatever the fee, and is convex in it.
    """
    menus = [points for points, _ in core.kinds]
    most_busy = _most_busy(core)
    if sum(count for kind, action, count in core.groups if action != menus[kind][0]) < most_busy:
        return core.ceiling

    @cache
    def ceiling(fee: int) -> Fraction:
        kinds = [
            Choices((idle, *((wear, reward - fee) for wear, reward in heavier)), divisible=False)
            for idle, *heavier in menus
        ]
        charged = Core(kinds, steepest_first(kinds), core.copies, core.budget)
        return charged.reward + charged.ceiling + fee * most_busy - core.reward

    richest = max(reward for points in menus for _, reward in points)
    unit = richest // 2**40 + 1
    fees = range(0, richest + unit, unit)
    best = bisect_left(fees, True, key=lambda fee: ceiling(fee + unit) >= ceiling(fee))
    return ceiling(best * unit)


def _most_busy(core: Core) -> int:
    """How many rounds can take more than idling: those whose first step is smallest."""
    menus = [(core.kinds[kind].points, copies) for kind, copies in core.copies.items()]
    room = core.budget - sum(points[0][0] * copies for points, copies in menus)
    steps = [(points[1][0] - points[0][0], copies) for points, copies in menus if points[1:]]
    busy = 0
    for step, copies in sorted(steps):
        count = min(copies, room // step)
        busy, room = busy + count, room - count * step
    return busy
