"""The plan that the search starts from, and the relaxation's bound on any other."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from reference.knapsack.hulls import FLAT, Choices, Point, Segment


class Group(NamedTuple):
    """Rounds of one kind that start with the same action."""

    kind: int
    action: Point
    copies: int


class Progress(NamedTuple):
    """After one more round has joined the core."""

    gain: Fraction | int  # the best so far, over the starting plan
    work: int  # partial plans handled in this step


class Core:
    """The starting plan for some `copies` of each kind: the steepest segments that fit."""

    def __init__(
        self,
        kinds: Sequence[Choices],
        segments: Sequence[Segment],
        copies: Mapping[int, int],
        budget: int,
    ) -> None:
        self.kinds, self.copies, self.budget = kinds, copies, budget
        actions = {kind: kinds[kind].points[0] for kind in copies}
        self.room = budget - sum(wear * copies[kind] for kind, (wear, _) in actions.items())
        segments = [segment for segment in segments if segment.kind in copies]
        staying, split, taken = dict(copies), [], 0
        for kind, slope, heavier_end in segments:
            moving = min(copies[kind], self.room // slope.width)
            self.room -= moving * slope.width
            if moving < copies[kind]:
                staying[kind] -= moving
                split = [Group(kind, heavier_end, moving)] if moving else []
                break
            actions[kind] = heavier_end
            taken += 1
        self.groups = [Group(kind, actions[kind], staying[kind]) for kind in copies] + split
        self.reward = sum(reward * count for _, (_, reward), count in self.groups)
        # Each has its segment nearest the multiplier last. A segment that is split is in both.
        self.taken, self.untaken = segments[: taken + len(split)], segments[taken:][::-1]
        self.multiplier = self.untaken[-1].slope if self.untaken else FLAT

    def round_room_down(self) -> None:
        """Finite menus can only use the room in multiples of what all their steps share."""
        menus = [self.kinds[kind].points for kind in self.copies]
        steps = {wear - points[0][0] for points in menus for wear, _ in points}
        self.room -= self.room % (math.gcd(*steps) or 1)

    @property
    def ceiling(self) -> Fraction:
        """The relaxation's bound on the gain of any plan."""
        return Fraction(self.room * self.multiplier.rise, self.multiplier.width)

    def loss(self, change: Point) -> int:
        """What a change takes off the bound, times the multiplier's width."""
        return change[0] * self.multiplier.rise - change[1] * self.multiplier.width

    def allowance(self, goal: Fraction | int) -> int:
        """The most `loss` that a plan can bear and still gain `goal`."""
        return math.floor(self.room * self.multiplier.rise - goal * self.multiplier.width)

    def within(self, plans: Sequence[Point], allowance: int) -> list[Point]:
        """The plans whose `loss` is at most the allowance."""
        rise, width = self.multiplier
        return [plan for plan in plans if plan[0] * rise - plan[1] * width <= allowance]
