"""Searching any Hypothesis strategy, by climbing over the bytes that it draws from.

Hypothesis turns a string of bytes into a value, as it does for any fuzzer, and shrinks the first
failure. Its own `target` is not used: it settles where the slack is trivially zero, and its draws
vary with the modules loaded.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from random import Random
from tempfile import TemporaryDirectory
from typing import TypeVar
from unittest import SkipTest

import hypothesis
from hypothesis.configuration import set_hypothesis_home_dir, storage_directory
from hypothesis.database import InMemoryExampleDatabase
from hypothesis.errors import Flaky, Unsatisfiable
from hypothesis.strategies import SearchStrategy

from reference import Number

Value = TypeVar("Value")

STARTS = 20  # a climb sets out from the best of this many random values
PATIENCE = 40  # and ends after this many with no gain
MUTATIONS = 8  # the most bytes that one step changes
SPARE = 4096  # random bytes for whatever a strategy draws next


class _ViolationError(Exception):
    """How Hypothesis learns of a failure."""


def search_bytes(
    strategy: SearchStrategy[Value],
    slack: Callable[[Value], Number | None],
    *,
    seed: int,
    examples: int,
    shrink: bool,
) -> None:
    """Call `slack` on values until it is negative. The simplest such value comes last."""
    latest: Number | None = None

    def visit(value: Value) -> None:
        nonlocal latest
        latest = slack(value)
        if latest is not None and latest < 0:
            raise _ViolationError

    test = _options()(hypothesis.seed(seed)(hypothesis.given(strategy)(visit)))
    fuzz = test.hypothesis.fuzz_one_input  # type: ignore[attr-defined]

    def measure(tape: bytes) -> tuple[Number | None, bytes]:
        nonlocal latest
        latest = None
        used = fuzz(tape)
        return latest, used

    with _scratch_storage():
        with suppress(_ViolationError):
            _climb(measure, Random(seed), examples)
            return
        if shrink:
            # The others mean that it did not fail again, or that pytest's --hypothesis-seed turned
            # off the replay. The value that failed is still a witness.
            with suppress(_ViolationError, Flaky, Unsatisfiable, SkipTest):
                test()


def _climb(
    measure: Callable[[bytes], tuple[Number | None, bytes]], random: Random, examples: int
) -> None:
    """`measure` gives the slack of the value that some bytes make, and the bytes that it used."""
    least: Number | None = None
    best, started, gained = b"", 0, 0
    for count in range(examples):
        if count - gained > PATIENCE:
            least, best, started, gained = None, b"", count, count
        tape = mutated(best, random) if best and count - started >= STARTS else b""
        slack, used = measure(tape + random.randbytes(SPARE))
        # Zero is no place to climb from: it is the slack of most cases where nothing happens.
        if not slack or (least is not None and slack > least):
            continue
        if slack != least:
            gained = count
        least, best = slack, used


def mutated(tape: bytes, random: Random) -> bytes:
    """The tape with a few bytes drawn anew."""
    changed = bytearray(tape)
    for _ in range(random.randint(1, min(MUTATIONS, len(tape) // 3 + 1))):
        changed[random.randrange(len(tape))] = random.randrange(256)
    return bytes(changed)


def _options() -> hypothesis.settings:
    """Replay the failure and shrink it, whatever the caller's own Hypothesis profile says."""
    return hypothesis.settings(
        phases=[hypothesis.Phase.reuse, hypothesis.Phase.shrink],
        backend="hypothesis",
        database=InMemoryExampleDatabase(),
        deadline=None,
        derandomize=False,
        print_blob=False,
        report_multiple_bugs=False,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )


@contextmanager
def _scratch_storage() -> Iterator[None]:
    """Hypothesis would otherwise keep its caches in the working directory."""
    home = storage_directory(intent_to_write=False).path
    with TemporaryDirectory() as folder:
        set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            set_hypothesis_home_dir(home)
