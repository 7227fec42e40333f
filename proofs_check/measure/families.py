"""Instances that can be made at any horizon. All have wear in [1, 3]; `unit` is the currency's."""

import random
from collections.abc import Sequence
from fractions import Fraction

from reference import Instance, Menu, Number


def phases(horizon: int, pace: Number, *parts: tuple[Fraction, Menu]) -> Instance:
    """Each menu for its share of the horizon."""
    requests = [menu for share, menu in parts for _ in range(int(share * horizon))]
    return Instance(requests, pace * horizon)


def offer(reward: Number, idle: Number = 0) -> Menu:
    return Menu([(1, idle), (3, reward)])


def steady(horizon: int, unit: Number = 1) -> Instance:
    """Idling earns nothing, so the best plan spends at once and retires."""
    return phases(horizon, 2, (Fraction(1), offer(unit)))


def rich(horizon: int, unit: Number = 1) -> Instance:
    """The budget never binds, and the printed alpha is 1/10."""
    return phases(horizon, 21, (Fraction(1), offer(unit)))


def rising(horizon: int, unit: Number = 1) -> Instance:
    """Poor offers, fair ones, then rich rounds for calendar wear alone. mu* is `unit` / 100."""
    return phases(
        horizon,
        2,
        (Fraction(1, 2), offer(unit * Fraction(1, 50))),
        (Fraction(1, 3), offer(unit * Fraction(3, 50))),
        (Fraction(1, 6), Menu([(1, unit)])),
    )


def drawn(horizon: int, pace: Number, menus: Sequence[Menu], seed: str) -> Instance:
    """Requests drawn independently and uniformly from `menus`."""
    bounds = Instance(menus, pace * len(menus)).problem.bounds
    return Instance(random.Random(seed).choices(menus, k=horizon), pace * horizon, bounds=bounds)
