"""The search where some requests are curves. A plan is a change in wear and reward."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from reference.knapsack.core import Core, Progress
from reference.knapsack.entrants import Entrant, entrants
from reference.knapsack.hulls import FLAT, Point, Slope, undominated


def search_curves(core: Core, gain: Fraction | int, margin: int, spare: int) -> Iterator[Progress]:
    """Look for a plan that gains more than `gain + margin`. `spare` room only forgives rounding.

    Some optimal plan stops between two corners of a curve at most once. Plans are grouped by that
    open segment, and give it whatever room is left.
    """

    def allowance() -> int:
        return core.allowance(gain + margin)

    closed = Slope(0, 0)
    groups: dict[Slope, list[Point]] = {closed: [(0, 0)]}
    spent: set[tuple[Point, ...]] = set()  # requests that added no plan; nor will their repeats
    for entrant in entrants(core, allowance):
        if core.ceiling <= gain + margin or not groups:
            return
        points, divisible = entrant.changes
        if points in spent and not divisible:
            continue
        changes = core.within(points, allowance())
        grown = {
            segment: [(w + wear, r + reward) for wear, reward in changes for w, r in plans]
            for segment, plans in groups.items()
        }
        for left, right in pairwise(points) if divisible else ():
            if right[1] > left[1] and (left in changes or right in changes):
                opened = [(w + left[0], r + left[1]) for w, r in groups.get(closed, ())]
                grown.setdefault(Slope(right[1] - left[1], right[0] - left[0]), []).extend(opened)
        before, groups = groups, {}
        for segment, plans in grown.items():
            plans = undominated(plans)
            gain = max(gain, _best_filled(plans, segment, core.room, spare))
            if kept := _promising_open(plans, segment, entrant, core.room, gain + margin):
                groups[segment] = kept
        if all(set(before.get(segment, ())).issuperset(groups[segment]) for segment in groups):
            spent.add(points)
        yield Progress(gain, sum(map(len, grown.values())))


def _best_filled(plans: list[Point], segment: Slope, room: int, spare: int) -> Fraction:
    rise, width = segment if segment.width else FLAT
    gains = [r * width + rise * min(width, max(room - spare - w, 0)) for w, r in plans if w <= room]
    return Fraction(max(gains, default=0), width)


def _promising_open(
    plans: list[Point], segment: Slope, entrant: Entrant, room: int, beat: Fraction | int
) -> list[Point]:
    """The plans that might gain more than `beat`.

    The bound is concave in how far the open segment is filled, so it peaks at one of the
    segment's ends or where the room is used up.
    """
    (rise, width), (fall, span) = entrant.best_gain, entrant.least_fall
    to_fill, to_shed = math.floor(beat * width), math.floor(beat * span)
    to_stop = math.floor(beat * segment.width)

    def promising(wear: int, reward: int) -> bool:
        if wear <= room:
            return reward * width + (room - wear) * rise > to_fill
        return reward * span + (room - wear) * fall > to_shed

    return [
        (w, r)
        for w, r in plans
        if promising(w, r)
        or promising(w + segment.width, r + segment.rise)
        or (
            0 < room - w < segment.width and r * segment.width + (room - w) * segment.rise > to_stop
        )
    ]
