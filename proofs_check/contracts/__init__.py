"""The contracts of the loops that a proof does not unroll, tried on the real functions."""

import sys
from collections.abc import Callable, Hashable, Iterator
from functools import lru_cache
from itertools import islice
from random import Random
from typing import NamedTuple

from proofs_check.contracts.draws import sizes
from proofs_check.contracts.requests import try_least_wear, try_line_5_search, try_respond
from proofs_check.contracts.rounded import try_rounded_runs
from proofs_check.contracts.runs import try_dual_sum, try_whole_run


class Contract(NamedTuple):
    failures: Callable[[Random, int], Iterator[str]]  # of one trial of that size
    largest: int
    wording: str  # of a size
    cost: int = 1  # of a trial, so that a dear one is tried less often

    @property
    def up_to(self) -> str:
        return self.wording.format(self.largest)

    def first_failure(self, seed: int, trials: int) -> str | None:
        """Many proofs rest on one contract, so it is tried once while `reference` is unchanged."""
        return _first_failure(self, seed, trials, tuple(_reference_code()))


@lru_cache(maxsize=32)
def _first_failure(contract: Contract, seed: int, trials: int, code: Hashable) -> str | None:
    random = Random(seed)
    try:
        for size in islice(sizes(random, contract.largest), trials // contract.cost):
            if failure := next(contract.failures(random, size), None):
                return failure
    except Exception as error:
        return f"it raises {type(error).__name__}: {error}"
    return None


def _reference_code() -> Iterator[Hashable]:
    """Every function's code and every plain constant, so that one that is patched is noticed."""
    for name in sorted(name for name in sys.modules if name.partition(".")[0] == "reference"):
        values = list(vars(sys.modules[name]).values())
        classes = [value for value in values if isinstance(value, type)]
        members = [member for kind in classes for member in vars(kind).values()]
        for value in values + members:
            function = getattr(value, "fget", None) or getattr(value, "__wrapped__", value)
            yield getattr(function, "__code__", value if isinstance(value, int | float) else None)


_POINTS, _RUNS = "menus and curves of {:,} points", "runs of {:,} rounds"


CONTRACTS = {
    "respond": Contract(try_respond, 400, _POINTS),
    "line-5-search": Contract(try_line_5_search, 400, _POINTS, cost=3),
    "least-wear": Contract(try_least_wear, 400, _POINTS, cost=4),
    "whole-run": Contract(try_whole_run, 10_000, _RUNS, cost=32),
    "rounded-runs": Contract(try_rounded_runs, 750, _RUNS, cost=120),
    "dual-sum": Contract(try_dual_sum, 10_000, "instances of {:,} rounds", cost=12),
}
