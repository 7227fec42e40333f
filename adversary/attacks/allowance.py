"""How long a search may go on."""

import math
import time
from dataclasses import dataclass, replace

from reference import InputError


@dataclass(frozen=True)
class Allowance:
    """Until a time or a number of evaluations, whichever is first. Either may be infinite."""

    deadline: float  # by the wall clock, which other processes share
    evaluations: float

    @staticmethod
    def starting_now(seconds: float | None, evaluations: int | None, usual: float) -> "Allowance":
        """With neither limit, the `usual` number of seconds."""
        if seconds is not None and not 0 < seconds < math.inf:
            raise InputError(f"seconds is {seconds:g}; it must be positive and finite")
        if evaluations is not None and evaluations < 1:
            raise InputError(f"evaluations is {evaluations}; it must be at least 1")
        limit = seconds or (math.inf if evaluations else usual)
        return Allowance(time.time() + limit, evaluations or math.inf)

    @property
    def seconds(self) -> float:
        return max(self.deadline - time.time(), 0)

    def lasting(self, seconds: float) -> "Allowance":
        return replace(self, deadline=time.time() + seconds)

    def at_most(self, evaluations: int) -> "Allowance":
        return replace(self, evaluations=min(self.evaluations, evaluations))

    def share(self, *, time: float = 1, evaluations: float = 1) -> "Allowance":
        return replace(
            self.lasting(time * self.seconds), evaluations=evaluations * self.evaluations
        )
