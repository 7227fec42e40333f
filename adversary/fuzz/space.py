"""A case, and the limits within which cases are drawn and edited."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from adversary.play.referee import run_policy
from reference import (
    Action,
    Bounds,
    Curve,
    Guard,
    Instance,
    Menu,
    Number,
    PolicyFactory,
    Settings,
    Trace,
)
from reference.frontier import frontier

MAX_HORIZON = 1000
"""The longest run that a search tries, unless it is asked for longer ones."""

MAX_POINTS = 128
"""The most points in one request."""


class Case(NamedTuple):
    """An exact instance, and the settings to run it with. `settings.seed` fixes the coins."""

    instance: Instance
    settings: Settings

    def run(self, policy: PolicyFactory) -> Trace:
        """Play a fresh policy through the instance. The same case gives it the same coins."""
        return run_policy(self.instance, policy, self.settings)


@dataclass(frozen=True, kw_only=True)
class Space:
    """The options of `cases`, checked and in rationals. What is None is free."""

    budget: Number | None
    horizon: tuple[int, int] | None
    bounds: Bounds | None
    rates: tuple[Number, Number] | None
    settings: Settings | None
    guard: type[Guard]
    phases: int
    repeat: int
    limits_phases: bool  # whether edits too must keep to `phases` and `repeat`
    curves: bool
    concave: bool

    def request(self, points: Iterable[Action], *, curve: bool) -> Menu:
        """A curve or a menu of these points, or else the nearest kind that is allowed."""
        if self.concave:
            menu = Menu(points)
            return Curve(frontier(menu, menu.points[0].wear, menu.points[-1].wear))
        return Curve(dict(points).items()) if curve and self.curves else Menu(points)


def heaviest_wear(bounds: Bounds) -> Number:
    """wear_max, unless reward_max rules it out even at the lowest rate."""
    if not bounds.rate_min:
        return bounds.wear_max
    return min(bounds.wear_max, bounds.reward_max / bounds.rate_min)


def reward_range(bounds: Bounds, wear: Number) -> tuple[Number, Number]:
    return bounds.rate_min * wear, min(bounds.rate_max * wear, bounds.reward_max)
