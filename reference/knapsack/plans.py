"""Growing the partial plans of a core. A plan is a change in wear and reward from the start."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from reference.knapsack.core import FLAT, Core, Entrant, Point, Slope, undominated


class Progress(NamedTuple):
    """After one more round has joined the core."""

    gain: Fraction | int  # the best so far, over the starting plan
    work: int  # partial plans handled in this step


def search_menus(core: Core, gain: Fraction | int, margin: int) -> Iterator[Progress]:
    """Look for a plan of finite menus that gains more than `gain + margin`.

    The core is kept as two halves, and a whole plan is one from each. Where rates are nearly
    equal the bound drops little, and two lists of n plans then stand for one of n squared.
    """
    core.round_room_down()
    shorter, longer = [(0, 0)], [(0, 0)]
    spent: set[tuple[Point, ...]] = set()  # menus that added no plan; nor will their repeats
    for entrant in core.entrants():
        if tuple(entrant.changes.points) in spent:
            continue
        allowance = core.allowance(math.floor(gain) + margin + 1)
        # Every pair has been tried, so a better plan has yet to make some change.
        shorter = _within(shorter, core.multiplier, allowance - entrant.least_loss)
        longer = _within(longer, core.multiplier, allowance - entrant.least_loss)
        if not shorter or not longer:
            return
        changes = _within(entrant.changes.points, core.multiplier, allowance)
        if len(shorter) > len(longer):
            shorter, longer = longer, shorter
        work = len(shorter) * len(changes) + len(longer)
        grown = [(w + wear, r + reward) for wear, reward in changes for w, r in shorter]
        grown = undominated(_within(grown, core.multiplier, allowance))
        wears = [wear for wear, _ in longer]
        fitting = [bisect_right(wears, core.room - wear) for wear, _ in grown]
        pairs = zip(grown, fitting, strict=True)
        gain = max(
            [gain, *[reward + longer[count - 1][1] for (_, reward), count in pairs if count]]
        )
        goal = math.floor(gain) + margin + 1
        before, shorter = shorter, _promising(grown, fitting, longer, entrant, core.room, goal)
        if len(shorter) <= len(before) and set(before).issuperset(shorter):
            spent.add(tuple(entrant.changes.points))
        yield Progress(gain, work)


def _within(plans: Sequence[Point], multiplier: Slope, allowance: int) -> list[Point]:
    """The plans whose `Core.loss` is at most the allowance."""
    rise, width = multiplier
    return [plan for plan in plans if plan[0] * rise - plan[1] * width <= allowance]


def _promising(
    plans: list[Point],
    fitting: list[int],
    others: list[Point],
    entrant: Entrant,
    room: int,
    goal: int,
) -> list[Point]:
    """The plans that might reach the goal with one of the others, of which `fitting` fit each.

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
        for (wear, reward), count in zip(plans, fitting, strict=True)
        if (count and best_filled[count - 1] >= wear * rise - reward * width)
        or (count < everyone and best_shed[count] >= wear * fall - reward * span)
    ]


def search_curves(core: Core, gain: Fraction | int, margin: int, spare: int) -> Iterator[Progress]:
    """The same where some requests are curves. `spare` is room that only forgives rounding.

    Some optimal plan stops between two corners of a curve at most once. Plans are grouped by that
    open segment, and give it whatever room is left.
    """
    closed = Slope(0, 0)
    groups: dict[Slope, list[Point]] = {closed: [(0, 0)]}
    seen: set[tuple[Point, ...]] = set()  # of equal curves, only the first needs to open
    spent: set[tuple[Point, ...]] = set()
    for entrant in core.entrants():
        if core.ceiling <= gain + margin or not groups:
            return
        points = tuple(entrant.changes.points)
        opens = entrant.changes.divisible and points not in seen
        if opens:
            seen.add(points)
        elif points in spent:
            continue
        changes = _within(points, core.multiplier, core.allowance(gain + margin))
        grown = {
            segment: [(w + wear, r + reward) for wear, reward in changes for w, r in plans]
            for segment, plans in groups.items()
        }
        for left, right in pairwise(points) if opens else ():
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
