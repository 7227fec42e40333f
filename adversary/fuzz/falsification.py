"""Searching a Hypothesis strategy for a case with negative slack, and shrinking it.

Hypothesis turns a string of bytes into a case, as it does for any fuzzer. Short climbs over those
bytes steer towards low slack, and Hypothesis shrinks the first failure. Its own `target` is not
used: it settles where the slack is trivially zero, and its draws vary with the modules loaded.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from random import Random
from tempfile import TemporaryDirectory
from typing import Generic, TypeVar
from unittest import SkipTest

import hypothesis
from hypothesis.configuration import set_hypothesis_home_dir, storage_directory
from hypothesis.database import InMemoryExampleDatabase
from hypothesis.errors import Flaky, Unsatisfiable
from hypothesis.strategies import SearchStrategy

from adversary.fuzz.generators import Case, cases
from reference import InputError, Number, PolicyFactory, Trace

Value = TypeVar("Value")

EXAMPLES = 3000
STARTS = 20  # a climb sets out from the best of this many random cases
PATIENCE = 40  # and ends after this many with no gain
MUTATIONS = 8  # the most bytes that one step changes
SPARE = 4096  # random bytes for whatever a strategy draws next


@dataclass(frozen=True)
class Finding(Generic[Value]):
    cases: int  # how many met the hypotheses, those tried in shrinking included
    least_slack: Number
    tightest: Value  # the first case with that slack
    witness: Value | None  # the simplest case found with negative slack


def search(
    policy: PolicyFactory,
    slack: Callable[[Trace], Number | None],
    strategy: SearchStrategy[Case] | None = None,
    *,
    seed: int = 0,
    examples: int = EXAMPLES,
    shrink: bool = True,
) -> Finding[Trace]:
    """`falsify` over exact runs of a policy. `strategy` is `cases()` by default."""
    drawn = cases() if strategy is None else strategy
    traces = drawn.map(lambda case: case.run(policy))
    return falsify(traces, slack, seed=seed, examples=examples, shrink=shrink)


def falsify(
    strategy: SearchStrategy[Value],
    slack: Callable[[Value], Number | None],
    *,
    seed: int = 0,
    examples: int = EXAMPLES,
    shrink: bool = True,
) -> Finding[Value]:
    """Steer towards low slack, and stop at a negative one. None means "does not apply".

    A slack with no units steers best: a difference of rewards also falls as the rewards do.
    """
    if examples < 1:
        raise InputError(f"examples is {examples}; it must be at least 1")
    record = _Record(slack)
    test = _options()(hypothesis.seed(seed)(hypothesis.given(strategy)(lambda x: record.visit(x))))
    fuzz = test.hypothesis.fuzz_one_input  # type: ignore[attr-defined]

    def measure(tape: bytes) -> tuple[Number | None, bytes]:
        record.latest = None
        used = fuzz(tape)
        return record.latest, used

    with _scratch_storage():
        with suppress(_ViolationError):
            _climb(measure, Random(seed), examples)
        if shrink and record.witness:
            # The others mean that it did not fail again, or that pytest's --hypothesis-seed turned
            # off the replay. The case that failed is still a witness.
            with suppress(_ViolationError, Flaky, Unsatisfiable, SkipTest):
                test()
    if record.least is None:
        raise InputError(f"the search was empty: none of {examples} cases met the hypotheses")
    return Finding(record.cases, *record.least, record.witness[0] if record.witness else None)


def _climb(
    measure: Callable[[bytes], tuple[Number | None, bytes]], random: Random, examples: int
) -> None:
    """`measure` gives the slack of the case that some bytes make, and the bytes that it used."""
    least: Number | None = None
    best, started, gained = b"", 0, 0
    for count in range(examples):
        if count - gained > PATIENCE:
            least, best, started, gained = None, b"", count, count
        tape = bytearray(best if count - started >= STARTS else b"")
        for _ in range(random.randint(1, min(MUTATIONS, len(tape) // 3 + 1)) if tape else 0):
            tape[random.randrange(len(tape))] = random.randrange(256)
        slack, used = measure(bytes(tape) + random.randbytes(SPARE))
        # Zero is no place to climb from: it is the slack of most cases where nothing happens.
        if slack and (least is None or slack <= least):
            least, best, gained = slack, used, gained if slack == least else count


class _ViolationError(Exception):
    """How Hypothesis learns of a failure."""


class _Record(Generic[Value]):
    def __init__(self, slack: Callable[[Value], Number | None]) -> None:
        self.slack = slack
        self.cases = 0
        self.latest: Number | None = None
        self.least: tuple[Number, Value] | None = None
        self.witness: tuple[Value] | None = None

    def visit(self, value: Value) -> None:
        self.latest = slack = self.slack(value)
        if slack is None:
            return
        if isinstance(slack, bool) or slack != slack:
            raise InputError(f"a slack is a number, negative where the claim fails, not {slack}")
        self.cases += 1
        if self.least is None or slack < self.least[0]:
            self.least = slack, value
        if slack < 0:
            self.witness = (value,)  # Hypothesis plays the simplest one last
            raise _ViolationError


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
