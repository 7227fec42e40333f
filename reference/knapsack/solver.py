"""Putting menus and curves into whole numbers, and solving for any number of first rounds."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

from reference.knapsack.core import Core, Progress
from reference.knapsack.counting import counted_ceiling
from reference.knapsack.curves import search_curves
from reference.knapsack.hulls import Choices, steepest_first
from reference.knapsack.menus import search_menus
from reference.numbers import TOLERANCE, Number, exact
from reference.requests import Curve, Menu


class OutOfWorkError(Exception):
    """The search has handled as many partial plans as it may."""


class Knapsack:
    """The best plans of some requests. A float budget forgives rounding, as a run does."""

    def __init__(self, menus: Sequence[Menu], budget: Number, max_work: int) -> None:
        self._work_left = max_work
        self._floats = isinstance(budget, float)
        self._tolerance = exact(TOLERANCE) if self._floats else 0
        unique = {id(menu): menu for menu in menus}
        self._spend(sum(len(menu.points) for menu in unique.values()))
        if self._floats:
            unique = {key: menu.convert(exact) for key, menu in unique.items()}
        points = [point for menu in unique.values() for point in menu.points]
        wear_scale = _common_denominator([budget, *(wear for wear, _ in points)])
        self._reward_scale = _common_denominator([reward for _, reward in points])
        whole = {
            key: _choices(menu, wear_scale, self._reward_scale) for key, menu in unique.items()
        }
        self._kinds = list(dict.fromkeys(whole.values()))
        numbers = {choices: kind for kind, choices in enumerate(self._kinds)}
        kind_of = {key: numbers[choices] for key, choices in whole.items()}
        self._rounds = [kind_of[id(menu)] for menu in menus]
        self._segments = steepest_first(self._kinds)
        self._budget = _scaled(budget, wear_scale)

    def best(self, rounds: int, known: Number) -> Number:
        """The best reward of a plan for the first `rounds` rounds, or `known` if that is more."""
        self._spend(rounds // 20 + 2 * len(self._segments))
        spare = math.floor(self._budget * self._tolerance)
        copies = Counter(self._rounds[:rounds])
        core = Core(self._kinds, self._segments, copies, self._budget + spare)
        lead = exact(known) * self._reward_scale - core.reward
        gain = lead if lead > 0 else 0
        margin = math.floor(2 * self._tolerance * (core.reward + gain))
        if any(self._kinds[kind].divisible for kind in copies):
            steps = search_curves(core, gain, margin, spare)
        else:
            steps = _until_counted_out(search_menus(core, gain, margin), core, margin)
        for step in steps:
            self._spend(step.work)
            gain = step.gain
        reward = Fraction(core.reward + gain, self._reward_scale)
        return float(reward) if self._floats else reward

    def _spend(self, work: int) -> None:
        self._work_left -= work
        if self._work_left < 0:
            raise OutOfWorkError


def _until_counted_out(steps: Iterator[Progress], core: Core, margin: int) -> Iterator[Progress]:
    """Once the search has cost about as much as the second bound does, stop it at that bound."""
    ceiling, work = None, 0
    for step in steps:
        yield step
        work += step.work
        if ceiling is None and work > 100 * len(core.kinds):
            ceiling = math.floor(counted_ceiling(core))
        if ceiling is not None and step.gain + margin >= ceiling:
            return


def _choices(menu: Menu, wear_scale: int, reward_scale: int) -> Choices:
    """The points are sorted, so of those with equal wear the richest stays."""
    rewards = {_scaled(w, wear_scale): _scaled(r, reward_scale) for w, r in menu.points}
    return Choices(tuple(rewards.items()), isinstance(menu, Curve) and len(rewards) > 1)


def _common_denominator(numbers: Sequence[Number]) -> int:
    return math.lcm(*{_ratio(number)[1] for number in numbers})


def _scaled(number: Number, scale: int) -> int:
    numerator, denominator = _ratio(number)
    return numerator * (scale // denominator)


def _ratio(number: Number) -> tuple[int, int]:
    return (exact(number) if isinstance(number, float) else number).as_integer_ratio()
