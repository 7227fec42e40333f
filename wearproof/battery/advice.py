"""Advice on the wear price: a number, dated numbers, or the best price of the trailing year."""

import datetime as dt
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from typing import Final, Literal

import numpy as np

from reference import InputError, Request
from wearproof.battery.plant import Plant

__all__ = ["TRAILING", "Advice"]

TRAILING: Final = "trailing"
YEAR = 365

Advice = float | Mapping[dt.date, float] | Literal["trailing"]
"""In currency per MWh drawn. A dated price holds from its date until the next one's."""


def multipliers(
    advice: Advice, plant: Plant, dates: Sequence[dt.date], requests: Sequence[Request]
) -> list[float]:
    """The advice's multiplier on each date. `requests` ends on the last date."""
    if advice == TRAILING:
        return _trailing(plant, requests[-len(dates) - YEAR :])[-len(dates) :]
    prices = _dated(advice, dates) if isinstance(advice, Mapping) else [advice] * len(dates)
    for date, price in zip(dates, prices, strict=True):
        if not 0 <= price < np.inf:
            raise InputError(f"{date}: the advice is {price:g}; a wear price must be 0 or more")
    return [price / plant.battery.wear_per_mwh for price in prices]


def _dated(advice: Mapping[dt.date, float], dates: Sequence[dt.date]) -> list[float]:
    starts = sorted(advice)
    if not starts or starts[0] > dates[0]:
        raise InputError(f"the advice has no wear price for {dates[0]} or any day before it")
    return [advice[starts[bisect_right(starts, date) - 1]] for date in dates]


def _trailing(plant: Plant, requests: Sequence[Request]) -> list[float]:
    """For each day, the least multiplier at which the year before it would have kept to pace."""
    spare = float(plant.problem.pace - plant.problem.bounds.wear_min)
    advised = [plant.terms.wear_price / plant.battery.wear_per_mwh]
    window = np.empty((3, 0))  # slope, width and day of each segment, steepest first
    for number, request in enumerate(requests[:-1]):
        wear, reward = np.diff(np.array(plant.corners(request), dtype=float), axis=0).T
        segments = np.array([reward / wear, wear, np.full(len(wear), number)])
        window = np.hstack([window.compress(window[2] > number - YEAR, axis=1), segments])
        window = window.take(np.argsort(-window[0], kind="stable"), axis=1)
        fit = np.searchsorted(window[1].cumsum(), spare * min(number + 1, YEAR), side="right")
        advised.append(float(window[0, fit]) if fit < window.shape[1] else 0.0)
    return advised
