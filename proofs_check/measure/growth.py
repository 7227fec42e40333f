"""Whether a gap grows in proportion to T, or no faster than sqrt(T ln T)."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from reference.updates import corollary_step

CONFIDENCE = 0.99


class Interval(NamedTuple):
    mean: float
    margin: float  # zero where nothing is random

    def __str__(self) -> str:
        return f"{self.mean:.3g} +- {self.margin:.1g}" if self.margin else f"{self.mean:.3g}"


def interval(samples: ArrayLike) -> Interval:
    """The mean, with Student's confidence interval."""
    values = np.atleast_1d(np.asarray(samples, dtype=float))
    if len(values) == 1:
        return Interval(float(values[0]), 0.0)
    error = values.std(ddof=1) / math.sqrt(len(values))
    return Interval(
        float(values.mean()), float(stdtrit(len(values) - 1, (1 + CONFIDENCE) / 2) * error)
    )


class Growth(NamedTuple):
    """A gap per round at growing horizons."""

    name: str
    horizons: Sequence[int]
    rates: Sequence[Interval]
    runs: int

    @property
    def limit(self) -> Interval:
        """The a in gap / T = a + b sqrt(ln T / T), through the two longest horizons."""
        earlier, later = map(corollary_step, self.horizons[-2:])
        before, last = self.rates[-2:]
        weight = later / (earlier - later)
        mean = (1 + weight) * last.mean - weight * before.mean
        return Interval(mean, math.hypot((1 + weight) * last.margin, weight * before.margin))

    @property
    def linear(self) -> bool:
        """The gap is surely positive, and at least a third of it surely stays as T grows."""
        last, limit = self.rates[-1], self.limit
        return last.mean > last.margin and limit.mean - limit.margin > last.mean / 3

    def __str__(self) -> str:
        pairs = zip(self.horizons, self.rates, strict=True)
        rates = ", ".join(f"{rate} at T = {horizon:,}" for horizon, rate in pairs)
        trend = "linear" if self.linear else "no linear growth"
        return f"{self.name}, per round: {rates}; extrapolated {self.limit} ({trend})."


def measure(name: str, gaps: Callable[[int], ArrayLike], horizons: Sequence[int]) -> Growth:
    """`gaps` gives independent samples of the gap at a horizon, or its one value."""
    samples = [np.asarray(gaps(horizon), dtype=float) / horizon for horizon in horizons]
    return Growth(name, horizons, list(map(interval, samples)), sum(s.size for s in samples))
