"""Fixing the coins of a policy that draws from a global generator."""

import random
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from types import ModuleType


@contextmanager
def seeded(seed: int) -> Iterator[None]:
    """Seed `random` and `numpy.random` for the block, and then put the caller's states back.

    `Policy.random` needs none of this: `Settings.seed` fixes it.
    """
    with preserved():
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


def _numpy_random() -> ModuleType | None:
    """If NumPy is not loaded, the policy has not imported it."""
    numpy = sys.modules.get("numpy")
    return numpy.random if numpy else None
