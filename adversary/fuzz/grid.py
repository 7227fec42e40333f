"""Turning bytes into a valid exact case on a coarse grid.

Failures live where two numbers are equal or a bound is met. So the grid favours its ends, and
smaller bytes give small whole numbers. Each byte picks one number, so changing one byte changes
one thing, and Hypothesis draws a block of them three times as fast as it would each number.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, lru_cache
from random import Random
from typing import TypeVar

from adversary.fuzz.space import Case, Space, heaviest_wear, reward_range
from reference import Action, Bounds, Guard, Instance, Menu, Number, Settings
from reference.numbers import exact

Option = TypeVar("Option")

# As many bytes as the functions below make choices.
PROBLEM_BYTES, SETTINGS_BYTES, PHASE_BYTES = 7, 5, 11


def grid_case(space: Space, problem: bytes, settings: bytes, phases: Sequence[bytes]) -> Case:
    """The last phase is cut short or drawn out to give a horizon that the space allows."""
    dice = _Dice(problem)
    bounds = space.bounds or _bounds(dice, space.rates)
    rounds = [each for block in phases for each in _phase(_Dice(block), space, bounds)]
    shortest, longest = space.horizon or (1, len(rounds))
    rounds = rounds[:longest] + rounds[-1:] * (shortest - len(rounds))
    budget = space.budget or _budget(dice, bounds, len(rounds))
    requests, advice = zip(*rounds, strict=True)
    instance = Instance(requests, budget, bounds=bounds, advice=advice)
    return Case(instance, space.settings or _settings(_Dice(settings), bounds, space.guard))


def random_tape(space: Space, random: Random) -> bytes:
    phases = random.randint(1, space.phases)
    return random.randbytes(PROBLEM_BYTES + SETTINGS_BYTES + phases * PHASE_BYTES)


def tape_case(space: Space, tape: bytes) -> Case:
    """`grid_case` for the blocks laid end to end."""
    head = PROBLEM_BYTES + SETTINGS_BYTES
    phases = [tape[start : start + PHASE_BYTES] for start in range(head, len(tape), PHASE_BYTES)]
    return grid_case(space, tape[:PROBLEM_BYTES], tape[PROBLEM_BYTES:head], phases)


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

    def mostly(self, usual: Number, farthest: Number) -> Fraction:
        others = _grid(min(usual, farthest), max(usual, farthest))
        return self.pick((exact(usual),) * len(others) + others)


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


def _bounds(dice: _Dice, rates: tuple[Number, Number] | None) -> Bounds:
    wear_min = dice.among("1 1 1 2 3 1/2")
    rate_min = dice.mostly(*rates) if rates else dice.among("0 0 1 1 1 2 1/2")
    wear_max = wear_min + dice.among("0 1 1 1 2 2 2 2 3 3 3 4 4 7 7 1/2")
    if rates:
        rate_max = dice.mostly(rates[1], rate_min)
    else:
        rate_max = rate_min + dice.among("0 1 1 1 2 2 3 5 1/2")
    reward_max = max(rate_max * dice.among("1 1 1 1/2"), rate_min) * wear_max
    return Bounds(wear_min, wear_max, reward_max, rate_min, rate_max)


def _budget(dice: _Dice, bounds: Bounds, horizon: int) -> Number:
    """Calendar ageing, a share of what greed could add to it, and a little more."""
    greed = horizon * (bounds.wear_max - bounds.wear_min)
    spare = math.floor(dice.among("0 0 1/8 1/4 1/4 1/3 1/2 1/2 2/3 3/4 1 2") * greed)
    return horizon * bounds.wear_min + spare + dice.among("0 0 0 1 1 2 1/2 3/2")


@cache
def _lengths(repeat: int) -> list[int]:
    return [1] * (48 // repeat) + [math.ceil(repeat ** (k / 12)) for k in range(13)]


def _phase(dice: _Dice, space: Space, bounds: Bounds) -> list[tuple[Menu, Number]]:
    """A request and its advice, for some rounds."""
    length, advice = dice.pick(_lengths(space.repeat)), _multiplier(dice, bounds)
    curve = dice.pick((False, False, True))
    shape = dice.pick((_scattered, _scattered, _scattered, _concave))
    wears = _grid(bounds.wear_min, heaviest_wear(bounds))
    heavier = [wear for wear in wears if wear > bounds.wear_min]
    points = shape(dice, bounds, heavier or [bounds.wear_min])
    return [(space.request(points, curve=curve), advice)] * length


def _scattered(dice: _Dice, bounds: Bounds, heavier: Sequence[Number]) -> list[Action]:
    """Idling and up to three more points. Rewards need not rise with wear."""
    options = [*[None] * (3 * len(heavier) // 2), *heavier]
    points = []
    for wear in (bounds.wear_min, *(dice.pick(options) for _ in range(3))):
        # An absent point spends its byte too, so that the others keep theirs.
        reward = dice.between(*reward_range(bounds, wear or bounds.wear_min))
        if wear:
            points.append(Action(wear, reward))
    return points


def _concave(dice: _Dice, bounds: Bounds, heavier: Sequence[Number]) -> list[Action]:
    """Falling returns, as on a battery's day: each point is the response to some multiplier."""
    heaviest = dice.pick(heavier)
    gain = dice.between(*reward_range(bounds, heaviest)) - bounds.rate_min * heaviest
    points = []
    for quarters, share in ((0, 0), (1, 2), (2, 3), (4, 4)):
        wear = bounds.wear_min + (heaviest - bounds.wear_min) * quarters / 4
        least, most = reward_range(bounds, wear)
        points.append(Action(wear, min(least + gain * share / 4, most)))
    return points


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
