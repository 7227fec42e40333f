"""The sizes, requests and numbers that the trials draw.

Unrelated random points have a hull of few corners and no resemblance to each other. So requests
also come strictly concave, and in families that differ in one detail.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate
from random import Random

from reference import Action, Curve, Menu, Number

SMALL = 40
HAIR = Fraction(1, 10**12)
NUDGES = (Fraction(0), Fraction(0), HAIR, -HAIR)
UNITS = (Fraction(1), Fraction(1), Fraction(1), Fraction(7, 3), Fraction(1, 1000), Fraction(1000))


def sizes(random: Random, largest: int) -> Iterator[int]:
    """Over and over: `largest`, a third of it and so on, and then 400 small sizes.

    So the stated size is tried whatever the seed, and however few the trials.
    """
    while True:
        size = largest
        while size > SMALL:
            yield size
            size //= 3
        for _ in range(400):
            yield random.choice([1, 2, 3, 3, 4, 5, 6, random.randint(7, SMALL)])


def some_number(random: Random, most: Number) -> Fraction:
    """Mostly on a coarse grid, where ties are, and at times a hair off it."""
    number = Fraction(random.randint(0, int(2 * most)), 2)
    return number + HAIR if random.random() < 0.25 else number


def scattered_points(random: Random, size: int) -> list[Action]:
    """In no order. Some may share a wear."""
    lo, money, width = random.choice(UNITS), random.choice(UNITS), random.choice([1, 1, 50]) * size
    wears = [lo, *(lo * (1 + some_number(random, width)) for _ in range(size - 1))]
    return [Action(wear, money * some_number(random, size)) for wear in wears]


def concave_points(random: Random, size: int) -> list[Action]:
    """Each is a corner of the hull, so each is the response to some multiplier."""
    lo, money = random.choice(UNITS), random.choice(UNITS)
    widths = [random.choice([1, 1, 2, 50]) for _ in range(size - 1)]
    slopes = sorted(random.sample(range(1, 3 * size), size - 1), reverse=True)
    rises = [width * slope for width, slope in zip(widths, slopes, strict=True)]
    wears, rewards = accumulate(widths, initial=1), accumulate(rises, initial=random.randint(0, 1))
    return [Action(lo * wear, money * reward) for wear, reward in zip(wears, rewards, strict=True)]


def some_decimal(random: Random) -> Fraction:
    """Below 1,000, with as many digits as a float keeps."""
    return Fraction(random.randrange(10**15), 10**12)


def decimal_points(random: Random, size: int) -> list[Action]:
    """From wear 1/10. Floats hold them without loss."""
    wears = [Fraction(1, 10), *(Fraction(1, 5) + some_decimal(random) for _ in range(size - 1))]
    return [Action(wear, some_decimal(random)) for wear in wears]


def some_points(random: Random, size: int) -> list[Action]:
    return (concave_points if random.random() < 0.3 else scattered_points)(random, size)


def menu_or_curve(random: Random, points: list[Action]) -> Menu:
    return Menu(points) if random.random() < 0.5 else Curve(dict(points).items())


def lookalike(random: Random, menu: Menu) -> Menu:
    """One point has another reward, or another wear. What is remembered of `menu` does not fit."""
    points = list(menu.points)
    index = random.randrange(len(points))
    wear, reward = points[index]
    if index and random.random() < 0.3:
        points[index] = Action((wear + points[index - 1].wear) / 2, reward)
    else:
        points[index] = Action(wear, random.choice([0, 2]) * max(point.reward for point in points))
    return menu_or_curve(random, points)


def some_multiplier(random: Random, menu: Menu) -> Number:
    """Mostly where two points tie, or a hair to either side."""
    index = random.randrange(len(menu.points))
    left, right = menu.points[index], random.choice([menu.points[index - 1], *menu.points[::3]])
    if left.wear == right.wear or random.random() < 0.2:
        return some_number(random, 3) * random.choice(UNITS)
    tie = (right.reward - left.reward) / (right.wear - left.wear)
    return max(tie, -tie) * (1 + random.choice(NUDGES))


def some_limit(random: Random, menu: Menu) -> Number:
    """At a point's wear, a hair to either side, between two, or beyond all. Idling is within it."""
    lo, wear = menu.points[0].wear, random.choice(menu.points).wear
    limit = wear + lo * random.choice([*NUDGES, Fraction(1, 3)])
    return max(lo, limit) if random.random() < 0.8 else lo + menu.points[-1].wear


def some_rounds(random: Random, horizon: int) -> list[Menu]:
    """Requests that share `wear_min`. Some come again, and many look alike."""
    kinds = [menu_or_curve(random, some_points(random, random.randint(1, 6)))]
    lo = kinds[0].points[0].wear
    for _ in range(2 + horizon // 30):
        kinds.append(lookalike(random, random.choice(kinds)))
    other = some_points(random, random.choice([2, 3, 4, SMALL]))
    kinds.append(menu_or_curve(random, [Action(lo * w / other[0].wear, r) for w, r in other]))
    return random.choices(kinds, k=horizon)
