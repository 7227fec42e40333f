"""The search among finite menus. A plan is a change in wear and reward from the start."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate

from reference.knapsack.core import Core, Progress
from reference.knapsack.entrants import Entrant, entrants
from reference.knapsack.hulls import Point, undominated


def search_menus(core: Core, gain: Fraction | int, margin: int) -> Iterator[Progress]:
    """Look for a plan that gains more than `gain + margin`.

    The core is kept as two halves, and a whole plan is a pair of one from each. Where rates are
    nearly equal the bound drops little, and two lists of n plans then stand for one of n squared.
    """

    def goal() -> int:
        return math.floor(gain) + margin + 1

    core.round_room_down()
    growing, resting, added = [(0, 0)], [(0, 0)], 0
    seen: set[tuple[Point, ...]] = set()
    spent: set[tuple[Point, ...]] = set()  # menus that added no plan; nor will their repeats
    for entrant in entrants(core, lambda: core.allowance(goal())):
        changes, allowance = entrant.changes.points, core.allowance(goal())
        if changes in spent:
            continue
        # Every pair has been tried, so a better plan has yet to make some change.
        before = core.within(growing, allowance - entrant.least_loss)
        if not before or not resting:
            return
        new = _changed(core, before, changes, allowance)
        pairs = zip(new, _fitting(new, resting, core.room), strict=True)
        gain = max([gain, *(reward + resting[n - 1][1] for (_, reward), n in pairs if n)])
        growing, added, work = before + new, added + len(new), len(before) // 8 + len(new)
        if 3 * added >= len(growing) or changes in seen:  # pruning is the slow part
            resting = core.within(resting, allowance - entrant.least_loss)
            added, work = 0, len(growing) + len(resting)
            growing = _promising(undominated(growing), resting, entrant, core.room, goal())
            if changes in seen and set(before).issuperset(growing):
                spent.add(changes)
            if len(growing) > len(resting):
                growing, resting = resting, growing
        seen.add(changes)
        yield Progress(gain, work)


def _changed(
    core: Core, plans: list[Point], changes: tuple[Point, ...], allowance: int
) -> list[Point]:
    """Each plan with each change that it can bear."""
    changed = []
    for wear, reward in core.within(changes, allowance):
        if wear:
            bearers = core.within(plans, allowance - core.loss((wear, reward)))
            changed += [(w + wear, r + reward) for w, r in bearers]
    return changed


def _fitting(plans: list[Point], others: list[Point], room: int) -> list[int]:
    """For each plan, how many of the others fit beside it. They are in order of wear."""
    wears = [wear for wear, _ in others]
    return [bisect_right(wears, room - wear) for wear, _ in plans]


def _promising(
    plans: list[Point], others: list[Point], entrant: Entrant, room: int, goal: int
) -> list[Point]:
    """The plans that might reach the goal with one of the others.

    A pair that fits may fill its room at the best gain. One that does not must shed its excess.
    """
    (rise, width), (fall, span) = entrant.best_gain, entrant.least_fall
    filled = [r * width + (room - w) * rise - goal * width for w, r in others]
    shed = [r * span + (room - w) * fall - goal * span for w, r in others]
    best_filled = list(accumulate(filled, max))
    best_shed = list(accumulate(reversed(shed), max))[::-1]
    everyone = len(others)
    return [
        (wear, reward)
        for (wear, reward), count in zip(plans, _fitting(plans, others, room), strict=True)
        if (count and best_filled[count - 1] >= wear * rise - reward * width)
        or (count < everyone and best_shed[count] >= wear * fall - reward * span)
    ]
