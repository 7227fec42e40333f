"""The requests that a search may offer: their classes, and their numbers in floats."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache

from adversary.attacks.result import RequestClass
from adversary.attacks.target import Target
from adversary.play.unchecked import unchecked
from reference import Action, Curve, Instance, Menu
from reference.frontier import frontier
from reference.numbers import clip, exact

PAST_TIE = 2e-8
"""How far, relatively, a reward is kept from a tie. Floats forgive 1e-9, and rationals nothing."""

SMALLEST = 1e-28
"""A file holds no positive number much below this."""


class RequestSpace:
    """Wears lie on a grid and rewards have few digits, so each float stands for one rational."""

    def __init__(self, target: Target) -> None:
        self._target = target
        self.problem = target.problem.convert(float)
        self.lightest, _, self._reward_max, self._rate_min, self._rate_max = map(
            float, self.problem.bounds
        )
        self.heaviest = float(target.ranges.heaviest)
        self.wear_step = float(target.ranges.wear_grid)
        self.requests: RequestClass = target.requests
        self.tiny = 10.0 ** -(target.digits + 3)  # the least positive level
        self._digits = target.digits + 1

    def rewards(self, wear: float) -> tuple[float, float]:
        """The least and the most that an action of this wear may earn."""
        most = min(self._reward_max, self._rate_max * wear)
        return min(self._rate_min * wear, most), most

    def reward_at(self, wear: float, level: float) -> float:
        """From the least reward at level 0 to the most at level 1."""
        least, most = self.rewards(wear)
        if level in (0, 1):
            return most if level else least
        reward = self.round_reward(least + max(level, self.tiny) * (most - least))
        return min(max(reward, least), most)

    def round_reward(self, reward: float, direction: int = 0) -> float:
        """To the nearest short decimal, or to the first that is clearly above (1) or below (-1)."""
        if reward < SMALLEST:
            return 0.0
        if direction:
            unit = 10.0 ** (math.floor(math.log10(reward)) - self._digits)
            units = reward * (1 + direction * PAST_TIE) / unit
            reward = unit * (math.ceil(units) if direction > 0 else math.floor(units))
        return float(f"{reward:.{self._digits}e}")

    def round_wear(self, wear: float, direction: int = 0) -> float:
        """To the nearest wear of the grid, the first above (1), or the last not above (-1)."""
        if wear >= self.heaviest:
            return self.heaviest
        steps = (wear - self.lightest) / self.wear_step
        whole = math.floor(steps + 0.01) + (direction > 0) if direction else round(steps)
        on_grid = self.lightest + max(whole, 0) * self.wear_step
        return self.heaviest if on_grid > self.heaviest - self.wear_step / 100 else on_grid

    def request(self, points: Sequence[Action], *, curve: bool) -> Menu:
        """Points in order of wear, as a request of the class."""
        if self.requests == "concave":
            return unchecked(Curve, points if len(points) < 3 else self._concave(points))
        curve = curve and self.requests == "any" and len(points) > 1
        return unchecked(Curve if curve else Menu, points)

    def _concave(self, points: Sequence[Action]) -> list[Action]:
        return frontier(unchecked(Menu, points), points[0].wear, points[-1].wear)

    def instance(self, requests: Sequence[Menu], advice: Sequence[float]) -> Instance:
        """The instance in rationals that these floats stand for."""
        budget, _, bounds = self._target.problem
        exact_request, exact_advice = cache(self.exact_request), cache(exact)
        multipliers = list(map(exact_advice, advice)) if self._target.advised else None
        return Instance(map(exact_request, requests), budget, bounds=bounds, advice=multipliers)

    def exact_request(self, request: Menu) -> Menu:
        """The request in rationals that one in floats stands for."""
        points = [self._exact_action(float(wear), float(reward)) for wear, reward in request.points]
        if self.requests == "concave" and len(points) > 2:
            points = self._concave(points)  # rounding may have bent a straight stretch
        return type(request)(points)

    def _exact_action(self, wear: float, reward: float) -> Action:
        target = self._target
        steps = round((wear - self.lightest) / self.wear_step)
        on_grid = exact(target.problem.bounds.wear_min) + steps * target.ranges.wear_grid
        exact_wear = target.ranges.heaviest if wear == self.heaviest else on_grid
        limits = target.ranges.rewards(exact_wear)
        ends: dict[float, Fraction] = dict(zip(self.rewards(wear), limits, strict=True))
        return Action(exact_wear, ends[reward] if reward in ends else clip(exact(reward), *limits))
