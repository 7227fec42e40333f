"""The relaxation in whole numbers, and the order in which the rounds reconsider their actions."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, pairwise, zip_longest
from typing import NamedTuple

Point = tuple[int, int]
"""Wear and reward, each as a whole number of some unit."""


class Choices(NamedTuple):
    """One round's request."""

    points: Sequence[Point]
    divisible: bool  # a curve: the lines between the points are on offer too


class Slope(NamedTuple):
    """Reward per wear as `rise / width`, so that comparisons need no division."""

    rise: int
    width: int


FLAT, VERTICAL = Slope(0, 1), Slope(1, 0)


class Segment(NamedTuple):
    """A piece of one round's concave hull."""

    round: int
    slope: Slope
    heavier_end: Point


class Entrant(NamedTuple):
    """A round that joins the core, and what the rounds still outside it could do."""

    changes: Choices  # relative to the round's action in the starting plan
    least_loss: int  # no change of this round or of a later one has less `Core.loss`
    best_gain: Slope  # the most that they earn for more wear
    least_fall: Slope  # the least that they lose for less wear


def steepest_first(rounds: Sequence[Choices]) -> list[Segment]:
    """The rising segments of every round's hull."""
    segments = [
        Segment(number, Slope(right[1] - left[1], right[0] - left[0]), right)
        for number, choices in enumerate(rounds)
        for left, right in pairwise(_hull(choices.points))
    ]
    # Two different slopes differ by at least 1 / widest^2, so this key keeps their exact order.
    scale = max((segment.slope.width for segment in segments), default=1) ** 2
    return sorted(segments, key=lambda segment: -segment.slope.rise * scale // segment.slope.width)


def _hull(points: Sequence[Point]) -> list[Point]:
    """`reference.frontier` without its division, for points of distinct and rising wear."""
    hull = [points[0]]
    for wear, reward in points[1:]:
        if reward <= hull[-1][1]:
            continue
        while len(hull) > 1:
            (wear_0, reward_0), (wear_1, reward_1) = hull[-2:]
            if (reward_1 - reward_0) * (wear - wear_0) >= (reward - reward_0) * (wear_1 - wear_0):
                break
            hull.pop()
        hull.append((wear, reward))
    return hull


class Core:
    """The starting plan for some first rounds: it takes the steepest segments that fit."""

    def __init__(self, rounds: Sequence[Choices], segments: Sequence[Segment], budget: int) -> None:
        self.rounds = rounds
        self._actions = [choices.points[0] for choices in rounds]
        self.room = budget - sum(wear for wear, _ in self._actions)
        segments = [segment for segment in segments if segment.round < len(rounds)]
        taken = 0
        for number, slope, heavier_end in segments:
            if slope.width > self.room:
                break
            self._actions[number] = heavier_end
            self.room -= slope.width
            taken += 1
        self.busy = len({segment.round for segment in segments[:taken]})  # rounds that do not idle
        self.reward = sum(reward for _, reward in self._actions)
        # Each has its segment nearest the multiplier last.
        self._taken, self._untaken = segments[:taken], segments[taken:][::-1]
        self.multiplier = self._untaken[-1].slope if self._untaken else FLAT

    def round_room_down(self) -> None:
        """Finite menus can only use the room in multiples of what all their steps share."""
        steps = {wear - points[0][0] for points, _ in self.rounds for wear, _ in points}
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

    def entrants(self) -> Iterator[Entrant]:
        """The rounds that have a choice, from the one whose cheapest change loses least.

        Of equals, curves come first, and rounds that can add wear alternate with those that can
        shed it.
        """
        taken, untaken = list(self._taken), list(self._untaken)
        by_turns = chain.from_iterable(zip_longest(reversed(untaken), reversed(taken)))
        numbers = dict.fromkeys(segment.round for segment in by_turns if segment)
        changes = {number: self._changes(number) for number in numbers}
        cheapest = {
            number: min(self.loss(change) for change in choices.points if change[0])
            for number, choices in changes.items()
        }
        order = sorted(numbers, key=lambda n: (cheapest[n], not changes[n].divisible))
        inside: set[int] = set()
        for number in order:
            inside.add(number)
            for segments in (taken, untaken):
                while segments and segments[-1].round in inside:
                    segments.pop()
            yield Entrant(
                changes[number],
                cheapest[number],
                best_gain=untaken[-1].slope if untaken else FLAT,
                least_fall=taken[-1].slope if taken else VERTICAL,
            )

    def _changes(self, number: int) -> Choices:
        points, divisible = self.rounds[number]
        wear_now, reward_now = self._actions[number]
        return Choices([(w - wear_now, r - reward_now) for w, r in points], divisible)


def undominated(plans: list[Point]) -> list[Point]:
    """The plans that earn more than every lighter one, in order of wear."""
    plans.sort()
    kept = plans[:1]
    for plan in plans:
        if plan[1] > kept[-1][1]:
            if plan[0] == kept[-1][0]:
                kept.pop()
            kept.append(plan)
    return kept
