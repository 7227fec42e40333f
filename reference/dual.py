"""The dual function, and the concave relaxation that attains its minimum."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import pairwise
from typing import NamedTuple

from reference.frontier import frontier
from reference.model import Bounds, Instance, distinct
from reference.numbers import Number, at_least, exceeds
from reference.requests import Action, Curve, Request, score, slope


def best_score(request: Request, bounds: Bounds, multiplier: Number) -> Number:
    """f*, (2). Calendar ageing can make it negative."""
    return score(request.respond(multiplier, bounds.wear_max), multiplier)


def dual_function(instance: Instance, multiplier: Number) -> Number:
    """D, (3): multiplier*budget, plus each round's largest reward - multiplier*wear.

    For any multiplier of at least 0 it bounds the full-horizon optimum, but not the retiring one.
    """
    budget, _, bounds = instance.problem
    best = {id(r): best_score(r, bounds, multiplier) for _, r in distinct(instance.requests)}
    return sum((best[id(request)] for request in instance.requests), multiplier * budget)


def optimal_multiplier(instance: Instance, *, retiring: bool = False) -> Number:
    """mu*: the least minimiser of D, over all rounds or over the best number of first rounds."""
    prefixes = list(relax(instance))
    return (max(prefixes, key=lambda p: p.value) if retiring else prefixes[-1]).multiplier


class Relaxed(NamedTuple):
    """The best use of the budget in the first rounds, were each request its concave hull."""

    value: Number
    attained: Number  # what the real requests are sure to yield
    multiplier: Number


class _Segment(NamedTuple):
    order: float  # the slope as a float, which compares faster than a Fraction
    slope: Number
    width: Number
    divisible: bool


def relax(instance: Instance, grid: Number | None = None) -> Iterator[Relaxed]:
    """Solve the relaxation for 1, 2, ..., T rounds, in O(N log N) for N segments in all.

    Each round adds segments and takes wear_min from the room for them. So a segment that has
    been pushed out never comes back. If all wear above wear_min comes in multiples of `grid`,
    the room is rounded down to one.
    """
    budget, _, bounds = instance.problem
    pieces = {id(r): _pieces(r, bounds) for _, r in distinct(instance.requests)}
    taken: list[_Segment] = []
    price: Number = 0 * budget
    idling = gain = used = zero = 0 * budget
    for rounds, request in enumerate(instance.requests, 1):
        idle, segments = pieces[id(request)]
        idling += idle.reward
        for segment in segments:
            if segment.slope <= price:
                break
            heappush(taken, segment)
            gain, used = gain + segment.slope * segment.width, used + segment.width
        calendar = rounds * bounds.wear_min
        room = budget if grid is None else _usable(budget, calendar, grid)
        while taken and at_least(calendar + used - taken[0].width, room):
            _, price, width, _ = heappop(taken)
            gain, used = (gain - price * width, used - width) if taken else (zero, zero)
        value = idling + gain
        if taken and exceeds(calendar + used, room):
            _, price, width, divisible = taken[0]
            best = value - price * (calendar + used - room)
            yield Relaxed(best, best if divisible else max(value - price * width, idling), price)
        else:
            yield Relaxed(value, value, price)


def _usable(budget: Number, calendar: Number, grid: Number) -> Number:
    units = (budget - calendar) // grid
    one_more = calendar + (units + 1) * grid
    return one_more if at_least(budget, one_more) else one_more - grid


def _pieces(request: Request, bounds: Bounds) -> tuple[Action, list[_Segment]]:
    corners = frontier(request, bounds.wear_min, bounds.wear_max)
    segments = []
    for left, right in pairwise(corners):
        rise = slope(left, right)
        divisible = isinstance(request, Curve) and (
            len(corners) == len(request.points) or _is_straight(request, left, right)
        )
        segments.append(_Segment(float(rise), rise, right.wear - left.wear, divisible))
    return corners[0], segments


def _is_straight(curve: Curve, left: Action, right: Action) -> bool:
    """No point between two corners of the hull dips below the line that joins them."""
    inside = curve.points[bisect_right(curve.points, left) : bisect_left(curve.points, right)]
    rise = slope(left, right)
    return all(at_least(reward, left.reward + rise * (wear - left.wear)) for wear, reward in inside)
