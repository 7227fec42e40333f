"""Hypothesis strategies for valid exact instances, and the settings to run them with.

Failures live where two numbers are equal or a bound is met. So numbers come from a coarse grid
that favours its ends, and they shrink towards small whole numbers.

Hypothesis draws a block of bytes for each phase, and each byte picks one number. That is three
times as fast as a draw for each number, and changing one byte changes one thing.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple, TypeVar

from hypothesis import strategies as st

from adversary.attacks.target import exact_problem
from reference import (
    Action,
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
from reference.numbers import exact

Option = TypeVar("Option")

# As many bytes as the functions below make choices.
_PROBLEM = st.binary(min_size=7, max_size=7)
_SETTINGS = st.binary(min_size=5, max_size=5)
_PHASE = st.binary(min_size=11, max_size=11)


class Case(NamedTuple):
    instance: Instance
    settings: Settings

    def run(self, policy: PolicyFactory) -> Trace:
        return run(self.instance, policy, self.settings)


def cases(
    *,
    problem: Problem | None = None,
    settings: Settings | None = None,
    guard: type[Guard] = SoundGuard,
    phases: int = 5,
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
        problem = exact_problem(problem)
        repeat = max(repeat, 2 * problem.horizon // phases)
    lengths = [1] * (48 // repeat) + [math.ceil(repeat ** (k / 12)) for k in range(13)]

    def case(drawn: tuple[bytes, bytes, list[bytes]]) -> Case:
        for_problem, for_settings, blocks = drawn
        dice = _Dice(for_problem)
        bounds = problem.bounds if problem else _bounds(dice)
        rounds = [r for block in blocks for r in _phase(_Dice(block), bounds, lengths, curves)]
        budget, horizon, _ = problem or _problem(dice, bounds, len(rounds))
        requests, advice = zip(*(rounds + rounds[-1:] * horizon)[:horizon], strict=True)
        instance = Instance(requests, budget, bounds=bounds, advice=advice)
        return Case(instance, settings or _settings(_Dice(for_settings), bounds, guard))

    return st.tuples(_PROBLEM, _SETTINGS, st.lists(_PHASE, min_size=1, max_size=phases)).map(case)


class _Dice:
    """Spends one byte on each choice. A smaller byte picks an earlier, simpler option."""

    def __init__(self, block: bytes) -> None:
        self._bytes = iter(block)

    def pick(self, options: Sequence[Option]) -> Option:
        return options[next(self._bytes) * len(options) // 256]

    def among(self, numbers: str) -> Fraction:
        """A number that is listed twice is twice as likely."""
        return self.pick(_parsed(numbers))

    def between(self, low: Number, high: Number) -> Fraction:
        return self.pick(_grid(low, high))


@cache
def _parsed(numbers: str) -> tuple[Fraction, ...]:
    return tuple(map(Fraction, numbers.split()))


@lru_cache(maxsize=4096)
def _grid(low: Number, high: Number) -> tuple[Fraction, ...]:
    """Round numbers from low to high, whole units before halves. Half of them are the ends."""
    low, high = exact(low), exact(high)
    unit = Fraction(10) ** math.floor(math.log10(high - low or 1))
    halves = range(math.floor(2 * low / unit) + 1, math.ceil(2 * high / unit))
    inside = [half * unit / 2 for half in halves]
    ends = [low, high] * max(len(inside) // 2, 1)
    return tuple(sorted([*ends, *inside], key=lambda x: (x.denominator, x)))


def _bounds(dice: _Dice) -> Bounds:
    wear_min, rate_min = dice.among("1 1 1 2 3 1/2"), dice.among("0 0 1 1 1 2 1/2")
    wear_max = wear_min + dice.among("0 1 1 1 2 2 2 2 3 3 3 4 4 7 7 1/2")
    rate_max = rate_min + dice.among("0 1 1 1 2 2 3 5 1/2")
    reward_max = max(rate_max * dice.among("1 1 1 1/2"), rate_min) * wear_max
    return Bounds(wear_min, wear_max, reward_max, rate_min, rate_max)


def _problem(dice: _Dice, bounds: Bounds, horizon: int) -> Problem:
    """The budget is calendar ageing, a share of what greed could add to it, and a little more."""
    greed = horizon * (bounds.wear_max - bounds.wear_min)
    spare = math.floor(dice.among("0 0 1/8 1/4 1/4 1/3 1/2 1/2 2/3 3/4 1 2") * greed)
    more = dice.among("0 0 0 1 1 2 1/2 3/2")
    return Problem(horizon * bounds.wear_min + spare + more, horizon, bounds)


def _phase(
    dice: _Dice, bounds: Bounds, lengths: Sequence[int], curves: bool
) -> list[tuple[Menu, Number]]:
    """A request and its advice, for some rounds."""
    length, advice = dice.pick(lengths), _multiplier(dice, bounds)
    curve, shape = dice.pick((False, False, curves)), dice.pick((_scattered,) * 3 + (_concave,))
    wear_min, wear_max, reward_max, rate_min, _ = bounds
    heaviest = min(wear_max, reward_max / rate_min) if rate_min else wear_max
    heavier = [wear for wear in _grid(wear_min, heaviest) if wear > wear_min]
    points = shape(dice, bounds, heavier or [wear_min])
    return [(Curve(dict(points).items()) if curve else Menu(points), advice)] * length


def _scattered(dice: _Dice, bounds: Bounds, heavier: Sequence[Number]) -> list[Action]:
    """Idling and up to three more points. Rewards need not rise with wear."""
    options = [*[None] * (3 * len(heavier) // 2), *heavier]
    points = []
    for wear in (bounds.wear_min, *(dice.pick(options) for _ in range(3))):
        # An absent point spends its byte too, so that the others keep theirs.
        reward = dice.between(*_rewards(bounds, wear or bounds.wear_min))
        if wear:
            points.append(Action(wear, reward))
    return points


def _concave(dice: _Dice, bounds: Bounds, heavier: Sequence[Number]) -> list[Action]:
    """Falling returns, as on a battery's day: each point is the response to some multiplier."""
    heaviest = dice.pick(heavier)
    gain = dice.between(*_rewards(bounds, heaviest)) - bounds.rate_min * heaviest
    points = []
    for quarters, share in ((0, 0), (1, 2), (2, 3), (4, 4)):
        wear = bounds.wear_min + (heaviest - bounds.wear_min) * quarters / 4
        least, most = _rewards(bounds, wear)
        points.append(Action(wear, min(least + gain * share / 4, most)))
    return points


def _rewards(bounds: Bounds, wear: Number) -> tuple[Number, Number]:
    return bounds.rate_min * wear, min(bounds.rate_max * wear, bounds.reward_max)


def _multiplier(dice: _Dice, bounds: Bounds) -> Number:
    """Up to the best rate or, one time in three, so high that it buys hardly any wear."""
    usual = _grid(0, bounds.rate_max)
    return dice.pick(usual + (4 * bounds.rate_max,) * (len(usual) // 2))


def _settings(dice: _Dice, bounds: Bounds, guard: type[Guard]) -> Settings:
    mu1 = _multiplier(dice, bounds)
    return Settings(
        mu1=mu1,
        mu_max=mu1 + dice.between(0, bounds.rate_max),
        eta=dice.among("1 1/2 1/10 1/10 1/100 1/1000"),
        epsilon=dice.among("1 1 1 2 2 4 1/2 1/2 1/10 1/100"),
        window=dice.pick((None, None, None, None, None, 1, 2, 3)),
        guard=guard,
    )
