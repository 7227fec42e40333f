"""The order in which rounds join the core and reconsider their actions."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import chain, zip_longest
from typing import NamedTuple

from reference.knapsack.core import Core, Group
from reference.knapsack.hulls import FLAT, VERTICAL, Choices, Slope


class Entrant(NamedTuple):
    """One or more rounds that join the core, and what the rounds still outside it could do."""

    changes: Choices  # relative to the starting plan
    least_loss: int  # no change of these rounds or of later ones has less `Core.loss`
    best_gain: Slope  # the most that those outside earn for more wear
    least_fall: Slope  # the least that they lose for less wear


def entrants(core: Core, allowance: Callable[[], int]) -> Iterator[Entrant]:
    """The rounds that have a choice, from those whose cheapest change loses least.

    Of equals, curves come first, and rounds that can add wear alternate with those that can shed
    it. `allowance` gives `Core.allowance` for the best plan so far.
    """
    cheapest = _cheapest_changes(core, allowance())
    outside = Counter(group.kind for group in cheapest)
    taken = [segment for segment in core.taken if segment.kind in outside]
    untaken = [segment for segment in core.untaken if segment.kind in outside]
    by_turns = chain.from_iterable(zip_longest(reversed(untaken), reversed(taken)))
    nearest_first = dict.fromkeys(segment.kind for segment in by_turns if segment)
    turn = {kind: number for number, kind in enumerate(nearest_first)}

    def priority(group: Group) -> tuple[int, bool, int]:
        return cheapest[group], not core.kinds[group.kind].divisible, turn.get(group.kind, 0)

    for group in sorted(cheapest, key=priority):
        for changes, is_last in _bundles(core, group, cheapest, allowance):
            if is_last:
                outside[group.kind] -= 1
            for segments in (taken, untaken):
                while segments and not outside[segments[-1].kind]:
                    segments.pop()
            best_gain = untaken[-1].slope if untaken else FLAT
            least_fall = taken[-1].slope if taken else VERTICAL
            yield Entrant(changes, cheapest[group], best_gain, least_fall)


def _cheapest_changes(core: Core, allowance: int) -> dict[Group, int]:
    """The least loss of each group that could change. A curve can change by very little."""
    rise, width = core.multiplier
    cheapest = {}
    for group in core.groups:
        (points, divisible), (wear, reward) = core.kinds[group.kind], group.action
        losses = [(w - wear) * rise - (r - reward) * width for w, r in points if w != wear]
        if losses and (divisible or min(losses) <= allowance):
            cheapest[group] = min(losses)
    return cheapest


def _bundles(
    core: Core, group: Group, cheapest: dict[Group, int], allowance: Callable[[], int]
) -> Iterator[tuple[Choices, bool]]:
    """The changes of a group's rounds, each with whether it is the last.

    Only so many rounds can bear any but the cheapest change. The rest join in bundles of 1, 2, 4
    and so on, which add up to any number of that one. Of equal curves, one at most stops between
    two corners, so only the first is divisible.
    """
    (points, divisible), (wear, reward) = core.kinds[group.kind], group.action
    changes = tuple((w - wear, r - reward) for w, r in points)
    left = group.copies - 1
    yield Choices(changes, divisible), not left
    best, *dearer = sorted((change for change in changes if change[0]), key=core.loss)
    singles = 1
    while left and dearer and singles * core.loss(dearer[0]) <= allowance():
        left, singles = left - 1, singles + 1
        yield Choices(changes, divisible=False), not left
    if left > 8 and not cheapest[group]:
        # A free change is only of use to offset the others. Its opposite would just undo it.
        others = _wear_moved(core, cheapest, allowance(), without=group.kind)
        own = (singles + 1) * (points[-1][0] - points[0][0])
        left = min(left, (core.room + others + own) // abs(best[0]) + 1)
    size = 1
    while left:
        size = min(size, left)
        left -= size
        bundle = sorted([(0, 0), (size * best[0], size * best[1])])
        yield Choices(tuple(bundle), divisible=False), not left
        size *= 2


def _wear_moved(core: Core, cheapest: dict[Group, int], allowance: int, without: int) -> int:
    """The most wear that every kind but one can add or shed, within the allowance."""
    total = 0
    for (kind, _, copies), loss in cheapest.items():
        if kind != without:
            points, _ = core.kinds[kind]
            changing = min(copies, max(allowance, 0) // loss + 1) if loss else copies
            total += changing * (points[-1][0] - points[0][0])
    return total
