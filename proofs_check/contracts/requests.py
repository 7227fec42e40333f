"""Trials of the functions that search one request. Each yields a sentence for each failure."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, pairwise
from random import Random

from reference import (
    Action,
    Curve,
    Menu,
    Number,
    Request,
    Step,
)
from reference.frontier import least_wear
from reference.line_5 import follow, search_blends
from reference.repairs.lasting import respond_within

MOST_POINTS = 400
LO = Fraction(1)


class PlugIn:
    """A request that shows nothing but its responses."""

    def __init__(self, menu: Menu) -> None:
        self.respond = menu.respond


def some_number(random: Random, most: Number) -> Fraction:
    """Mostly on a coarse grid, where ties are, and at times a hair off it."""
    hair = Fraction(random.choice([0, 0, 0, 1]), 10**12)
    return Fraction(random.randint(0, int(2 * most)), 2) + hair


def some_request(random: Random) -> Menu:
    size = random.choice([1, 2, 3, 3, 4, 5, 6, random.randint(7, 40)])
    size = random.randint(40, MOST_POINTS) if random.random() < 0.01 else size
    wears = [LO, *(LO + some_number(random, size) for _ in range(size - 1))]
    points = [(wear, some_number(random, size)) for wear in wears]
    return Menu(points) if random.random() < 0.5 else Curve(dict(points).items())


def _on_line(request: Menu, wear: Number) -> list[Action]:
    """What the request offers at this wear, worked out apart from its own code."""
    found = [point for point in request.points if point.wear == wear]
    for left, right in pairwise(request.points) if isinstance(request, Curve) else ():
        if left.wear < wear < right.wear:
            share = (wear - left.wear) / (right.wear - left.wear)
            found.append(Action(wear, (1 - share) * left.reward + share * right.reward))
    return found


def best_action(request: Menu, multiplier: Number, limit: Number) -> Action:
    rivals = [
        *(point for point in request.points if point.wear <= limit),
        *_on_line(request, limit),
    ]
    return max(rivals, key=lambda point: (point.reward - multiplier * point.wear, -point.wear))


def try_respond(random: Random) -> Iterator[str]:
    request = some_request(random)
    multiplier = some_number(random, 3) - random.choice([0, 0, 0, 1])
    limit = LO + some_number(random, len(request.points) + 1)
    answer = request.respond(multiplier, limit)
    if answer != best_action(request, multiplier, limit) or not _exact(*answer):
        yield f"at multiplier {multiplier} and limit {limit}, {request} answers {answer}"
    price, limit = random.choice([None, multiplier]), limit - random.choice([0, 0, 1])
    if respond_within(request, price, limit, LO) != best_action(
        request, price or 0, max(limit, LO)
    ):
        yield f"at multiplier {price}, {request} is not answered within the limit {limit}"


def _exact(*numbers: object) -> bool:
    return all(isinstance(number, Fraction) for number in numbers)


def try_line_5_search(random: Random) -> Iterator[str]:
    """On a request, and then on its twin with other rewards, in case something is remembered."""
    menu = some_request(random)
    rising = sorted((some_number(random, 3) for _ in menu.points), reverse=True)
    twin = zip((wear for wear, _ in menu.points), accumulate(rising), strict=True)
    yield from _search_on(menu, random)
    yield from _search_on(type(menu)(twin), random)


def _search_on(menu: Menu, random: Random) -> Iterator[str]:
    request: Request = menu if random.random() < 0.5 else PlugIn(menu)
    remaining, asked = LO + some_number(random, len(menu.points) + 1), list[Action]()

    def step() -> Step:
        multiplier = random.choice(
            [None, Fraction(0), Fraction(0), some_number(random, 3), Fraction(99)]
        )
        action = random.choice([Action(Fraction(0), Fraction(0)), *menu.points])
        return Step(
            multiplier, *action, random.choice([0 * LO, LO, remaining]), some_number(random, 1)
        )

    def admissible(action: Action) -> bool:
        asked.append(action)
        return random.random() < chance

    chance, bisection = random.choice([0, 0.2, 0.6]), random.random() < 0.3
    _, chosen = search_blends(request, LO, remaining, step(), step(), admissible, bisection)
    for action in {chosen, *asked, follow(request, step(), LO, remaining)[1]}:
        if (
            action.wear > remaining
            or action not in _on_line(menu, action.wear)
            or not _exact(*action)
        ):
            yield f"with {remaining} left, it tries {action} on {menu}"


def try_least_wear(random: Random) -> Iterator[str]:
    menu = some_request(random)
    request: Request = menu if random.random() < 0.5 else PlugIn(menu)
    limit, reward = (
        LO + some_number(random, len(menu.points)),
        some_number(random, len(menu.points)),
    )
    found = least_wear(request, LO, limit, reward)
    if not _exact(found) or not LO <= found <= limit:
        yield f"for reward {reward} and limit {limit} on {menu}, it gives {found}"
