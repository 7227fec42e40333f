"""Requests and their concave hulls in whole numbers, which are exact and quick."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

Point = tuple[int, int]
"""Wear and reward, each as a whole number of some unit."""


class Choices(NamedTuple):
    """One kind of request."""

    points: tuple[Point, ...]  # in order of wear, no two with the same
    divisible: bool  # a curve: the lines between the points are on offer too


class Slope(NamedTuple):
    """Reward per wear as `rise / width`, so that comparisons need no division."""

    rise: int
    width: int


FLAT, VERTICAL = Slope(0, 1), Slope(1, 0)


class Segment(NamedTuple):
    """A piece of one kind's concave hull."""

    kind: int
    slope: Slope
    heavier_end: Point


def steepest_first(kinds: Sequence[Choices]) -> list[Segment]:
    """The rising segments of every kind's hull."""
    segments = [
        Segment(kind, Slope(right[1] - left[1], right[0] - left[0]), right)
        for kind, choices in enumerate(kinds)
        for left, right in pairwise(_hull(choices.points))
    ]
    # Two different slopes differ by at least 1 / widest^2, so this key keeps their exact order.
    scale = max((segment.slope.width for segment in segments), default=1) ** 2
    return sorted(segments, key=lambda segment: -segment.slope.rise * scale // segment.slope.width)


def _hull(points: Sequence[Point]) -> list[Point]:
    """`reference.frontier` without its division."""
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
