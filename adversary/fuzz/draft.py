"""A case being edited. Whatever an edit asks for is brought back within the assumptions."""

import math
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple, cast

from adversary.fuzz.space import MAX_HORIZON, MAX_POINTS, Case, Space, heaviest_wear, reward_range
from reference import Action, Bounds, Curve, Instance, Menu, Number
from reference.numbers import clip, maximum

SMALLEST, LARGEST = Fraction(1, 10**9), Fraction(10**9)
"""The sizes that a free bound or setting may take."""

DIGITS = 12
"""A longer fraction is rounded to this many digits, or edits would lengthen it without end."""


class Round(NamedTuple):
    request: Menu
    advice: Number


def rounded(number: Number, digits: int) -> Fraction:
    """To some significant digits."""
    return Fraction(f"{float(number):.{digits}g}")


def tidy(number: Number) -> Fraction:
    if isinstance(number, Fraction) and number.denominator <= 10**DIGITS:
        return number
    return rounded(number, DIGITS)


class Draft:
    def __init__(self, space: Space, case: Case) -> None:
        self.space, self.settings = space, case.settings
        self.budget, _, self.bounds = case.instance.problem
        menus = cast(tuple[Menu, ...], case.instance.requests)
        self.rounds = list(map(Round, menus, case.instance.advice or ()))

    def case(self, seed: int) -> Case:
        shortest, longest = self.space.horizon or (1, MAX_HORIZON)
        rounds = self._in_few_phases() if self.space.limits_phases else self.rounds
        rounds = rounds[:longest] + rounds[-1:] * (shortest - len(rounds))
        calendar = len(rounds) * self.bounds.wear_min
        budget = self.space.budget or maximum(tidy(self.budget), calendar)
        requests, advice = zip(*rounds, strict=True)
        instance = Instance(requests, budget, bounds=self.bounds, advice=advice)
        return Case(instance, replace(self.space.settings or self.settings, seed=seed))

    def _in_few_phases(self) -> list[Round]:
        kept: list[Round] = []
        phases_left, repeat = self.space.phases, self.space.repeat
        for same, run in groupby(self.rounds):
            length = min(len(list(run)), phases_left * repeat)
            kept += [same] * length
            phases_left -= math.ceil(length / repeat)
        return kept

    def phase(self, index: int) -> range:
        """The rounds around this one that have the same request."""
        request, start, stop = self.rounds[index].request, index, index + 1
        while start > 0 and self.rounds[start - 1].request is request:
            start -= 1
        while stop < len(self.rounds) and self.rounds[stop].request is request:
            stop += 1
        return range(start, stop)

    def offer(self, span: range, points: Iterable[Action], *, curve: bool | None = None) -> None:
        """Make these points the request of each round in the span, by default of the same kind."""
        if curve is None:
            curve = isinstance(self.rounds[span[0]].request, Curve)
        request = self._request(points, curve=curve)
        for index in span:
            self.rounds[index] = Round(request, self.rounds[index].advice)

    def advise(self, span: range, advice: Number) -> None:
        advice = clip(tidy(advice), Fraction(0), LARGEST)
        for index in span:
            self.rounds[index] = Round(self.rounds[index].request, advice)

    def make_room_for(self, point: Action) -> None:
        """Widen the bounds, where they are free, to take in this point."""
        wear, reward = point
        wear_min, wear_max, reward_max, rate_min, rate_max = self.bounds
        if wear >= wear_min and reward >= 0:
            wear_max, reward_max = max(wear_max, wear), max(reward_max, reward)
            rate_min, rate_max = min(rate_min, reward / wear), max(rate_max, reward / wear)
            self.bound(Bounds(wear_min, wear_max, reward_max, rate_min, rate_max))

    def bound(self, bounds: Bounds, *, wear: Number = 1, reward: Number = 1) -> None:
        """Change the bounds, and scale each point's wear and reward before fitting it to them."""
        bounds = self.space.bounds or self._valid(bounds)
        if bounds == self.bounds and wear == reward == 1:
            return
        self.bounds = bounds
        fitted: dict[int, Menu] = {}
        for index, (request, advice) in enumerate(self.rounds):
            if id(request) not in fitted:
                points = [Action(w * wear, r * reward) for w, r in request.points]
                fitted[id(request)] = self._request(points, curve=isinstance(request, Curve))
            self.rounds[index] = Round(fitted[id(request)], advice)

    def _valid(self, bounds: Bounds) -> Bounds:
        lowest, highest = self.space.rates or (Fraction(0), LARGEST)
        wear_min = clip(tidy(bounds.wear_min), SMALLEST, LARGEST)
        wear_max = clip(tidy(bounds.wear_max), wear_min, LARGEST)
        rate_min = clip(tidy(bounds.rate_min), lowest, highest)
        rate_max = clip(tidy(bounds.rate_max), rate_min, highest)
        reward_max = max(min(tidy(bounds.reward_max), LARGEST), rate_min * wear_min)
        return Bounds(wear_min, wear_max, reward_max, rate_min, rate_max)

    def _request(self, points: Iterable[Action], *, curve: bool) -> Menu:
        """The lightest point becomes idling."""
        idle, *heavier = sorted(points)[:MAX_POINTS]
        lightest, heaviest = self.bounds.wear_min, heaviest_wear(self.bounds)
        moved = [(lightest, idle.reward)]
        moved += [(clip(tidy(wear), lightest, heaviest), reward) for wear, reward in heavier]
        fitted = [Action(w, clip(tidy(r), *reward_range(self.bounds, w))) for w, r in moved]
        return self.space.request(fitted, curve=curve)
