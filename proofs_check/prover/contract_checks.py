"""The contracts of the loops that a proof does not unroll, tried on the real functions.

Each check takes a seeded generator and a number of trials, and yields a sentence for each failure.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import pairwise
from random import Random
from typing import NamedTuple

from reference import Action, Bounds, Curve, Instance, Menu, Number, Request, Step, dual_function
from reference.frontier import least_wear
from reference.line_5 import search_blends

MOST_POINTS, MOST_ROUNDS = 40, 60
LO = Fraction(1)


class Contract(NamedTuple):
    failures: Callable[[Random], Iterator[str]]  # of one trial
    up_to: str

    def first_failure(self, seed: int, trials: int) -> str | None:
        random = Random(seed)
        try:
            return next((each for _ in range(trials) for each in self.failures(random)), None)
        except Exception as error:
            return f"it raises {type(error).__name__}: {error}"


class _PlugIn:
    """A request that shows nothing but its responses."""

    def __init__(self, menu: Menu) -> None:
        self.respond = menu.respond


def _number(random: Random, most: Number) -> Fraction:
    """Mostly on a coarse grid, where ties are, and at times a hair off it."""
    hair = Fraction(random.choice([0, 0, 0, 1]), 10**12)
    return Fraction(random.randint(0, int(2 * most)), 2) + hair


def _request(random: Random) -> Menu:
    size = random.choice([1, 2, 3, 3, 4, 5, 6, random.randint(7, MOST_POINTS)])
    wears = [LO, *(LO + _number(random, size) for _ in range(size - 1))]
    points = [(wear, _number(random, size)) for wear in wears]
    return Menu(points) if random.random() < 0.5 else Curve(dict(points).items())


def _on_line(request: Menu, wear: Number) -> list[Action]:
    """What the request offers at this wear, worked out apart from its own code."""
    found = [point for point in request.points if point.wear == wear]
    for left, right in pairwise(request.points) if isinstance(request, Curve) else ():
        if left.wear < wear < right.wear:
            share = (wear - left.wear) / (right.wear - left.wear)
            found.append(Action(wear, (1 - share) * left.reward + share * right.reward))
    return found


def _best(request: Menu, multiplier: Number, limit: Number) -> Action:
    rivals = [
        *(point for point in request.points if point.wear <= limit),
        *_on_line(request, limit),
    ]
    return max(rivals, key=lambda point: (point.reward - multiplier * point.wear, -point.wear))


def _respond(random: Random) -> Iterator[str]:
    request = _request(random)
    multiplier = _number(random, 3) - random.choice([0, 0, 0, 1])
    limit = LO + _number(random, len(request.points) + 1)
    answer = request.respond(multiplier, limit)
    if answer != _best(request, multiplier, limit) or not _exact(*answer):
        yield f"at multiplier {multiplier} and limit {limit}, {request} answers {answer}"


def _exact(*numbers: object) -> bool:
    return all(isinstance(number, Fraction) for number in numbers)


def _line_5_search(random: Random) -> Iterator[str]:
    menu = _request(random)
    request: Request = menu if random.random() < 0.5 else _PlugIn(menu)
    remaining, asked = LO + _number(random, len(menu.points) + 1), list[Action]()

    def step() -> Step:
        multiplier = random.choice([None, Fraction(0), _number(random, 3), Fraction(99)])
        action = random.choice([Action(Fraction(0), Fraction(0)), *menu.points])
        return Step(multiplier, *action, remaining, Fraction(0))

    def admissible(action: Action) -> bool:
        asked.append(action)
        return random.random() < chance

    chance, bisection = random.choice([0, 0.2, 0.6]), random.random() < 0.1
    _, chosen = search_blends(request, LO, remaining, step(), step(), admissible, bisection)
    for action in {chosen, *asked}:
        if (
            action.wear > remaining
            or action not in _on_line(menu, action.wear)
            or not _exact(*action)
        ):
            yield f"with {remaining} left, it tries {action} on {menu}"


def _least_wear(random: Random) -> Iterator[str]:
    menu = _request(random)
    request: Request = menu if random.random() < 0.5 else _PlugIn(menu)
    limit, reward = LO + _number(random, len(menu.points)), _number(random, len(menu.points))
    found = least_wear(request, LO, limit, reward)
    if not _exact(found) or not LO <= found <= limit:
        yield f"for reward {reward} and limit {limit} on {menu}, it gives {found}"


def _dual_sum(random: Random) -> Iterator[str]:
    kinds = [_request(random) for _ in range(random.randint(1, 3))]
    requests = random.choices(kinds, k=random.choice([1, 2, 5, random.randint(6, MOST_ROUNDS)]))
    budget, multiplier = len(requests) + _number(random, 9), _number(random, 3)
    top = Fraction(2 * MOST_POINTS)
    instance = Instance(requests, budget, bounds=Bounds(LO, top, top, 0, top))
    best = [_best(request, multiplier, top) for request in requests]
    expected = multiplier * budget + sum(reward - multiplier * wear for wear, reward in best)
    if (found := dual_function(instance, multiplier)) != expected:
        yield f"on {len(requests)} rounds it gives {found}, and the sum is {expected}"


_POINTS = f"menus and curves of {MOST_POINTS} points"
CONTRACTS = {
    "respond": Contract(_respond, _POINTS),
    "line-5-search": Contract(_line_5_search, _POINTS),
    "least-wear": Contract(_least_wear, _POINTS),
    "dual-sum": Contract(_dual_sum, f"instances of {MOST_ROUNDS} rounds"),
}
