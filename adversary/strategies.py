"""Hypothesis strategies for valid exact instances, and the settings to run them with.

Failures live where two numbers are equal or a bound is met. So numbers come from a coarse grid
that favours its ends, and they shrink towards small whole numbers.

Every draw picks from fewer than 100 options. Hypothesis mixes larger integers with constants from
whatever modules are loaded, and then a seed would no longer fix the result.
"""

import math
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from hypothesis import strategies as st

from reference import (
    Bounds,
    Curve,
    Guard,
    InputError,
    Instance,
    Menu,
    Number,
    PolicyFactory,
    Problem,
    Settings,
    SoundGuard,
    Trace,
    run,
)
from reference.numbers import as_number, exact

__all__ = ["Case", "between", "bounds", "cases", "requests"]

MAX_POINTS = 4
"""The most points in a request."""


class Case(NamedTuple):
    instance: Instance
    settings: Settings

    def run(self, policy: PolicyFactory) -> Trace:
        return run(self.instance, policy, self.settings)


def _among(numbers: str) -> st.SearchStrategy[Fraction]:
    """One of the numbers, shrinking towards the first. A repeat makes a number likelier."""
    return st.sampled_from([Fraction(number) for number in numbers.split()])


_WEAR_MIN = _among("1 1 1 2 3 1/2")
_WEAR_SPAN = _among("0 1 1 1 2 2 2 3 3 4 7 1/2")
_RATE_MIN = _among("0 0 1 1 1 2 1/2")
_RATE_SPAN = _among("0 1 1 2 2 3 5 1/2")
_EPSILON = _among("1 1 2 3 1/2 1/2 1/10 1/100")
_ETA = _among("1 1/2 1/10 1/10 1/100 1/1000")
_WINDOW = st.sampled_from([None, None, None, None, None, 1, 2, 3])


@lru_cache(maxsize=4096)
def between(low: Number, high: Number) -> st.SearchStrategy[Fraction]:
    """Either end, half of the time, or else a round number between them."""
    low, high = exact(low), exact(high)
    unit = Fraction(10) ** math.floor(math.log10((high - low) / 2 or 1) + 0.31)
    halves = range(math.floor(2 * low / unit) + 1, math.ceil(2 * high / unit))
    inside = [half * unit / 2 for half in sorted(halves, key=lambda half: half % 2)]
    ends = [low, high] * max(len(inside) // 2, 1)
    return st.sampled_from(sorted([*ends, *inside], key=lambda x: ((x / unit).denominator, x)))


@st.composite
def bounds(draw: st.DrawFn) -> Bounds:
    wear_min, rate_min = draw(_WEAR_MIN), draw(_RATE_MIN)
    wear_max, rate_max = wear_min + draw(_WEAR_SPAN), rate_min + draw(_RATE_SPAN)
    most = rate_max * wear_max
    reward_max = most - draw(between(0, most - rate_min * wear_max)) * draw(_among("0 0 0 1"))
    return Bounds(wear_min, wear_max, reward_max, rate_min, rate_max)


@st.composite
def requests(draw: st.DrawFn, limits: Bounds, *, curves: bool = True) -> Menu:
    """A menu or a curve within exact bounds. Its rewards need not rise, nor be concave."""
    wear_min, wear_max, reward_max, rate_min, rate_max = limits
    heaviest = min(wear_max, reward_max / rate_min) if rate_min else wear_max
    others = st.lists(between(wear_min, heaviest), max_size=MAX_POINTS - 1)
    points = [
        (wear, draw(between(rate_min * wear, min(rate_max * wear, reward_max))))
        for wear in (wear_min, *draw(others))
    ]
    return Curve(dict(points).items()) if curves and draw(st.booleans()) else Menu(points)


@st.composite
def _settings(draw: st.DrawFn, limits: Bounds, guard: type[Guard]) -> Settings:
    mu_max = draw(between(0, 2 * limits.rate_max))
    return Settings(
        mu1=draw(between(0, mu_max)),
        eta=draw(_ETA),
        mu_max=mu_max,
        window=draw(_WINDOW),
        epsilon=draw(_EPSILON),
        guard=guard,
    )


def cases(
    *,
    problem: Problem | None = None,
    settings: Settings | None = None,
    guard: type[Guard] = SoundGuard,
    phases: int = 8,
    repeat: int = 3,
    curves: bool = True,
) -> st.SearchStrategy[Case]:
    """Up to `phases` phases, each one request and one advice for up to `repeat` rounds.

    `problem` fixes the budget, horizon and bounds. `settings` fixes the settings; otherwise all
    but `guard` are drawn. Without `curves`, every request is a finite menu.
    """
    if min(phases, repeat) < 1:
        raise InputError("phases and repeat must be at least 1")
    if problem is not None:
        problem = _exact(problem)
        repeat = max(repeat, 2 * problem.horizon // phases)
        phases = min(phases, problem.horizon)
    lengths = st.sampled_from([1, *sorted({math.ceil(repeat ** (k / 12)) for k in range(13)})])

    @st.composite
    def case(draw: st.DrawFn) -> Case:
        limits = problem.bounds if problem else draw(bounds())
        chosen = settings or draw(_settings(limits, guard))
        spare = draw(_SPARE)
        phase = st.tuples(requests(limits, curves=curves), between(0, 2 * limits.rate_max), lengths)
        drawn = draw(st.lists(phase, min_size=1, max_size=phases))
        rounds = [(request, advice) for request, advice, length in drawn for _ in range(length)]
        if problem:
            rounds = (rounds + rounds[-1:] * problem.horizon)[: problem.horizon]
        offers, advice = zip(*rounds, strict=True)
        budget = problem.budget if problem else _budget(limits, len(rounds), spare)
        return Case(Instance(offers, budget, bounds=limits, advice=advice), chosen)

    return case()


_SPARE = st.tuples(_among("0 0 0 1/8 1/4 1/4 1/2 1/2 3/4 1 2"), _among("0 0 1 1 2 3 1/2 3/2"))


def _budget(limits: Bounds, horizon: int, spare: tuple[Fraction, Fraction]) -> Number:
    """Calendar ageing, a share of what greed could spend beyond it, and a little more."""
    share, more = spare
    greed = horizon * (limits.wear_max - limits.wear_min)
    return horizon * limits.wear_min + math.floor(share * greed) + more


def _exact(problem: Problem) -> Problem:
    budget, *limits = (exact(as_number(x)) for x in (problem.budget, *problem.bounds))
    problem = Problem(budget, problem.horizon, Bounds(*limits))
    problem.check()
    if problem.bounds.rate_min * problem.bounds.wear_min > problem.bounds.reward_max:
        raise InputError("no request fits: reward_max is below rate_min * wear_min")
    return problem
