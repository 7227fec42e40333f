"""Advice on the wear price: a number, dated numbers, or the best price of the trailing year."""

import datetime as dt
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from typing import Final, Literal

import numpy as np

from reference import Curve, InputError, Request
from reference.numbers import TOLERANCE
from wearproof.battery.plant import Plant
from wearproof.battery.schedule import Floats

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


def best_multiplier(plant: Plant, requests: Sequence[Request]) -> float:
    """mu*, as `reference.optimal_multiplier` finds it, but in arrays."""
    return _pacing(plant, _segments(plant, requests), 0, len(requests))


def _trailing(plant: Plant, requests: Sequence[Request]) -> list[float]:
    """For each day, mu* of the year before it. The first day has only the starting price."""
    segments = _segments(plant, requests)
    advised = [plant.terms.wear_price / plant.battery.wear_per_mwh]
    for start in range(1, len(requests), YEAR):
        near = segments.compress(abs(segments[2] - start) <= YEAR, axis=1)  # keeps the time linear
        for today in range(start, min(start + YEAR, len(requests))):
            advised.append(_pacing(plant, near, max(today - YEAR, 0), today))
    return advised


def _segments(plant: Plant, requests: Sequence[Request]) -> Floats:
    """The slopes, widths and day numbers of all the days' segments, steepest first."""
    days = [each.points if isinstance(each, Curve) else plant.corners(each) for each in requests]
    wear, reward = np.array([x for day in days for point in day for x in point]).reshape(-1, 2).T
    numbers = np.repeat(np.arange(len(days)), [len(day) for day in days])
    within = np.diff(numbers) == 0
    width = np.diff(wear)[within]
    slope = np.diff(reward)[within] / width
    return np.array([slope, width, numbers[1:][within]])[:, np.argsort(-slope, kind="stable")]


def _pacing(plant: Plant, segments: Floats, start: int, stop: int) -> float:
    """The least multiplier at which the days from `start` up to `stop` keep to their budget."""
    slope, width, number = segments
    pace, calendar = float(plant.problem.pace), plant.battery.calendar_wear
    worn = np.cumsum(width * ((number >= start) & (number < stop)))
    fit = np.searchsorted(worn, (stop - start) * (pace * (1 + TOLERANCE) - calendar))
    return float(slope[fit]) if fit < len(slope) else 0.0
