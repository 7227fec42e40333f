"""Random numbers for mutations. Each favours the extremes, and covers every order of magnitude."""

from random import Random


def random_length(horizon: int, random: Random) -> int:
    """From 1 to the horizon, with every order of magnitude as likely."""
    return int((horizon + 1) ** random.random())


def random_round(horizon: int, random: Random) -> int:
    """A round: anywhere, or near one of the ends."""
    near = random_length(horizon, random)
    return random.choice((near - 1, horizon - near, *random.choices(range(horizon), k=2)))


def random_level(random: Random) -> float:
    """From 0 to 1."""
    return random.choice((0, 0, 1, 1, random.random(), 10 ** random.uniform(-3, 0)))


def nudged(level: float, random: Random) -> float:
    """A level from 0 to 1 after a step of any size from 1e-5 up, added to it or scaling it."""
    size = 10 ** random.uniform(-5 if random.random() < 0.3 else -2, 0)
    if level > 0 and random.random() < 0.7:
        return min(max(level * random.lognormvariate(0, 2 * size), 1e-12), 1)
    return min(max(level + random.gauss(0, size), 0), 1)
