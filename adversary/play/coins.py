"""A policy's coins: fixing the global generators, and choosing seeds to average over."""

import random
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from types import ModuleType

MAX_DRAWS = 100_000

_inside = ContextVar("inside a seeded block", default=False)


@contextmanager
def seeded(seed: int) -> Iterator[None]:
    """Seed `random` and `numpy.random` for the block, and then put the caller's states back.

    `Policy.random` needs none of this: `Settings.seed` fixes it. Saving the states is slow, so of
    nested blocks only the outermost puts them back.
    """
    with ExitStack() as restore:
        if not _inside.get():
            restore.enter_context(preserved())
            restore.callback(_inside.reset, _inside.set(True))
        random.seed(seed)
        if generator := _numpy_random():
            generator.seed(seed % 2**32)
        yield


@contextmanager
def preserved() -> Iterator[None]:
    """Undo whatever the block draws from the global generators."""
    with ExitStack() as restore:
        restore.callback(random.setstate, random.getstate())
        if generator := _numpy_random():
            restore.callback(generator.set_state, generator.get_state())
        yield


def global_states() -> object:
    """A value that changes whenever a global generator is drawn from."""
    if generator := _numpy_random():
        _, key, *position = generator.get_state()
        return random.getstate(), key.tobytes(), position
    return random.getstate()


def draw_seeds(seed: int, count: int, purpose: str = "confirm") -> list[int]:
    """Random seeds, with the first toss of one in each of `count` equal parts of [0, 1).

    So stratified, a mean is still unbiased. It is far more precise if that toss decides the run.
    """
    source, chosen = random.Random(f"{purpose}/{seed}"), dict[int, int]()
    while len(chosen) < count:
        candidate = source.randrange(2**32)
        chosen.setdefault(int(random.Random(candidate).random() * count), candidate)
    return list(chosen.values())


def _numpy_random() -> ModuleType | None:
    """If NumPy is not loaded, the policy has not imported it."""
    numpy = sys.modules.get("numpy")
    return numpy.random if numpy else None
