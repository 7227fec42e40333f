"""The contracts of the loops that a proof does not unroll, tried on the real functions."""

from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

from proofs_check.contracts.requests import (
    MOST_POINTS,
    try_least_wear,
    try_line_5_search,
    try_respond,
)
from proofs_check.contracts.runs import (
    LONGEST_RUN,
    MOST_ROUNDS,
    try_dual_sum,
    try_rounded_runs,
    try_whole_run,
)


class Contract(NamedTuple):
    failures: Callable[[Random], Iterator[str]]  # of one trial
    up_to: str
    cost: int = 1  # of a trial, so that a dear one is tried less often

    def first_failure(self, seed: int, trials: int) -> str | None:
        random = Random(seed)
        try:
            return next(
                (each for _ in range(trials // self.cost) for each in self.failures(random)), None
            )
        except Exception as error:
            return f"it raises {type(error).__name__}: {error}"


_POINTS = f"menus and curves of {MOST_POINTS} points"


CONTRACTS = {
    "respond": Contract(try_respond, _POINTS),
    "line-5-search": Contract(try_line_5_search, _POINTS, cost=2),
    "least-wear": Contract(try_least_wear, _POINTS, cost=4),
    "whole-run": Contract(try_whole_run, f"runs of {LONGEST_RUN:,} rounds", cost=32),
    "rounded-runs": Contract(try_rounded_runs, f"runs of {LONGEST_RUN // 2} rounds", cost=120),
    "dual-sum": Contract(try_dual_sum, f"instances of {MOST_ROUNDS} rounds", cost=8),
}
