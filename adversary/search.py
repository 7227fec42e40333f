"""Searching with Hypothesis for a case whose slack is negative, and shrinking it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from tempfile import TemporaryDirectory
from typing import Generic, TypeVar

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis.configuration import set_hypothesis_home_dir, storage_directory
from hypothesis.errors import Flaky, Unsatisfiable
from hypothesis.strategies import SearchStrategy

from adversary.strategies import Case, cases
from reference import InputError, Number, PolicyFactory, Trace

__all__ = ["Finding", "falsify", "search"]

Value = TypeVar("Value")

EXAMPLES = 2000
CLIMB = 250
"""Examples before the search starts afresh. One long climb stalls where the slack is zero."""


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
    """Steer towards low slack, and stop at a negative one. None means "does not apply"."""
    if examples < 1:
        raise InputError(f"examples is {examples}; it must be at least 1")
    record = _Record(slack)
    with _scratch_storage(), suppress(_Violation, Flaky, Unsatisfiable):
        for done in range(0, examples, CLIMB):
            test = hypothesis.given(strategy)(lambda value: record.visit(value))
            test = _options(min(CLIMB, examples - done), shrink)(test)
            hypothesis.seed(f"{seed}/{done}")(test)()
    if record.least is None:
        raise InputError(f"the search was empty: none of {examples} cases met the hypotheses")
    return Finding(record.cases, *record.least, record.witness)


class _Violation(Exception):
    """Tells Hypothesis to start shrinking."""


class _Record(Generic[Value]):
    def __init__(self, slack: Callable[[Value], Number | None]) -> None:
        self.slack = slack
        self.cases = 0
        self.least: tuple[Number, Value] | None = None
        self.witness: Value | None = None

    def visit(self, value: Value) -> None:
        slack = self.slack(value)
        if slack is None:
            return
        if isinstance(slack, bool) or slack != slack:
            raise InputError(f"a slack is a number, negative where the claim fails, not {slack}")
        self.cases += 1
        if self.least is None or slack < self.least[0]:
            self.least = slack, value
        if slack < 0:
            self.witness = value  # Hypothesis plays the simplest one last
            raise _Violation
        hypothesis.target(-float(min(slack, 1e300)))


def _options(examples: int, shrink: bool) -> hypothesis.settings:
    """Everything that the caller's own Hypothesis profile could otherwise change."""
    return hypothesis.settings(
        max_examples=examples,
        phases=[Phase.generate, Phase.target, *([Phase.shrink] if shrink else [])],
        backend="hypothesis",
        database=None,
        deadline=None,
        print_blob=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )


@contextmanager
def _scratch_storage() -> Iterator[None]:
    """Even with no database, Hypothesis keeps caches in the working directory."""
    home = storage_directory(intent_to_write=False).path
    with TemporaryDirectory() as folder:
        set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            set_hypothesis_home_dir(home)
