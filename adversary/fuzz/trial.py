"""One case, run and judged."""

from collections.abc import Callable
from typing import NamedTuple

from adversary.fuzz.space import Case
from reference import Number, Trace


class Trial(NamedTuple):
    case: Case
    trace: Trace | None  # None if the policy raised
    slack: Number | None  # None if the claim does not apply
    fault: str | None = None  # a failure other than the claim's: the slack is then -1
    error: Exception | None = None

    @property
    def failed(self) -> bool:
        return self.slack is not None and self.slack < 0


Judge = Callable[[Case], Trial]
