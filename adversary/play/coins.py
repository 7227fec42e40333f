"""Fixing the coins of a policy that draws from a global generator."""

import random
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager


@contextmanager
def seeded(seed: int) -> Iterator[None]:
    """Seed `random` and `numpy.random` for the block, and then put the caller's states back.

    `Policy.random` needs none of this: `Settings.seed` fixes it.
    """
    with ExitStack() as restore:
        restore.callback(random.setstate, random.getstate())
        random.seed(seed)
        if "numpy" in sys.modules:  # if it is not loaded, the policy has not imported it
            import numpy as np

            restore.callback(np.random.set_state, np.random.get_state())
            np.random.seed(seed % 2**32)
        yield
