"""A fast lower bound on OPT for any menus and curves, which steers a search in floats."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from adversary.play.batch import Floats
from reference import Curve, Menu, Problem
from reference.frontier import frontier

RETIREMENTS = 5
"""The most rounds that we try to retire in."""

FILLERS = 6
"""The most actions that we try to fit into the budget that the greedy plan leaves."""


def greedy_optimum(problem: Problem, requests: Sequence[Menu], *, retiring: bool) -> float:
    """The reward of a good plan: the steepest segments first, then whatever still fits.

    Each plan's price of wear bounds what retiring in any other round could earn, and the round
    with the highest bound is tried next.
    """
    budget, horizon, bounds = problem
    segments = _Segments(requests)
    idled = np.array([request.points[0].reward for request in requests], dtype=float).cumsum()
    room = float(budget) * (1 + 1e-12) - np.arange(1, horizon + 1) * float(bounds.wear_min)
    ceilings = np.full(horizon, np.inf)
    best, last = 0.0, horizon - 1
    for _ in range(RETIREMENTS if retiring else 1):
        gain, price = segments.pack(last, max(room[last], 0))
        best = max(best, idled[last] + gain)
        ceilings = np.minimum(ceilings, idled + price * room + segments.surplus(price))
        ceilings[last] = -np.inf
        last = int(ceilings.argmax())
        if ceilings[last] <= best * (1 + 1e-9):
            break
    return float(best)


class _Segments:
    """The rising segments of every request's concave hull, the steepest first."""

    def __init__(self, requests: Sequence[Menu]) -> None:
        known: dict[int, list[tuple[float, ...]]] = {}
        rows, rounds = [], []
        for number, request in enumerate(requests):
            if id(request) not in known:
                known[id(request)] = _hull_segments(request)
            rows += known[id(request)]
            rounds += [number] * len(known[id(request)])
        table = np.array(rows, dtype=float).reshape(-1, 4)
        order = np.argsort(-table[:, 1] / table[:, 0], kind="stable")
        self._width, self._gain, self._rank, self._divisible = table[order].T
        self._round = np.array(rounds, dtype=int)[order]
        self._horizon = len(requests)

    def pack(self, last: int, room: float) -> tuple[float, float]:
        """What the rounds up to `last` gain over idling, and the slope at which room runs out."""
        open_ = self._round <= last
        width, gain, rounds = self._width[open_], self._gain[open_], self._round[open_]
        rank, divisible = self._rank[open_], self._divisible[open_] > 0
        count = int(np.searchsorted(width.cumsum(), room, side="right"))
        total = float(gain[:count].sum())
        if count == len(width):
            return total, 0.0
        room -= width[:count].sum()
        taken = np.bincount(rounds[:count], minlength=self._horizon)
        for _ in range(FILLERS):
            share = np.where(divisible, np.minimum(room / width, 1), width <= room)
            gains = gain * share * (rank == taken[rounds])
            pick = int(gains.argmax())
            if gains[pick] <= 1e-12 * total:
                break
            total += gains[pick]
            room -= share[pick] * width[pick]
            taken[rounds[pick]] += 1
        return total, gain[count] / width[count]

    def surplus(self, price: float) -> Floats:
        """For each last round, what the segments up to it gain beyond this price of wear."""
        beyond = np.maximum(self._gain - price * self._width, 0)
        return np.bincount(self._round, beyond, minlength=self._horizon).cumsum(dtype=float)


def _hull_segments(request: Menu) -> list[tuple[float, ...]]:
    """Each as its width, its gain, how many come before it, and whether a part is on offer."""
    points, curve = request.points, isinstance(request, Curve)
    corners = points if len(points) < 3 else frontier(request, points[0].wear, points[-1].wear)
    segments: list[tuple[float, ...]] = []
    for rank, (left, right) in enumerate(pairwise(corners)):
        if right.reward > left.reward:
            divisible = curve and points.index(right) == points.index(left) + 1
            width, gain = float(right.wear - left.wear), float(right.reward - left.reward)
            segments.append((width, gain, rank, divisible))
    return segments
