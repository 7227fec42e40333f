"""Finding a seed whose coins fall a rare way, without running the policy on each."""

import sys
from collections.abc import Callable, Iterator
from random import Random

from adversary.fuzz.coverage import Operands

DRAWS = 3_000_000
"""How many are looked through for one seed."""

SEEDING_COST = 150  # in draws

Stream = Callable[[int, int], list[float]]
"""From a seed and a count, a generator's first uniform draws."""


def luckier_seed(operands: Operands, sign: int, seed: int, horizon: int, first: int) -> int | None:
    """A seed from `first` on that could give the comparison this sign, if an operand is a coin.

    `seed` and `horizon` are those of the run that made the operands.
    """
    _, index, left, right = operands
    for stream in _streams():
        draws = stream(seed, 4 * horizon)
        for coin, limit, side in ((left, right, sign), (right, left, -sign)):
            if coin in draws:
                # One that was tossed after the first round may be tossed in each.
                count = max(draws.index(float(coin)) + 1, horizon - 1 if index else 1)
                return _scan(stream, count, float(limit), side, first)
    return None


def _scan(stream: Stream, count: int, limit: float, side: int, first: int) -> int | None:
    for seed in range(first, first + DRAWS // (count + SEEDING_COST)):
        draws = stream(seed, count)
        if min(draws) < limit if side < 0 else max(draws) > limit:
            return seed
    return None


def _streams() -> Iterator[Stream]:
    """Those that `Settings.seed` fixes: `Policy.random` and `random` alike, and `numpy.random`."""

    def python(seed: int, count: int) -> list[float]:
        draw = Random(seed).random
        return [draw() for _ in range(count)]

    yield python
    if "numpy" in sys.modules:
        yield _numpy


def _numpy(seed: int, count: int) -> list[float]:
    import numpy as np

    np.random.seed(seed % 2**32)  # the search puts the caller's state back when it ends
    draws: list[float] = np.random.random_sample(count).tolist()
    return draws
