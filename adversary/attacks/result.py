"""What an attack returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from adversary.display import show_number
from reference import Instance, Menu, Trace
from reference.model import distinct
from reference.numbers import exact

RequestClass = Literal["any", "menus", "two-point", "concave"]

REQUEST_CLASSES: Mapping[RequestClass, str] = {
    "any": "all menus and curves",
    "menus": "menus of any size",
    "two-point": "menus of idling and at most one other action",
    "concave": "concave curves",
}
"""The classes of request that a search can be held to, each in words."""


@dataclass(frozen=True)
class Outcome:
    """An instance, replayed in rationals."""

    trace: Trace
    benchmark: Fraction  # OPT, or ADV when the goal is consistency
    value: Fraction  # benchmark - factor * reward
    method: str  # how it was found

    @property
    def instance(self) -> Instance:
        return self.trace.instance

    @property
    def reward(self) -> Fraction:
        return exact(self.trace.reward)

    @property
    def ratio(self) -> Fraction | None:
        """benchmark / reward, or None if the policy earned nothing."""
        return self.benchmark / self.reward if self.reward else None


@dataclass(frozen=True)
class Bound:
    """No instance of the class has a higher value. It rests on HiGHS, in floats, with a margin."""

    value: float
    wears: tuple[Fraction, ...]
    closed: bool  # every MILP was solved to the end, so more time would not lower it

    @property
    def requests(self) -> str:
        """The class, in words."""
        wears = ", ".join(map(show_number, self.wears))
        which = f"one of {wears}" if self.wears[1:] else wears
        return (
            "menus of idling and at most one other action, with any rewards and advice, "
            f"where that action's wear is the same in every round and is {which}"
        )

    def covers(self, instance: Instance) -> bool:
        others = set()
        for _, request in distinct(instance.requests):
            most_points = 2 if type(request) is Menu else 1  # a curve of one point is a menu
            if not isinstance(request, Menu) or len(request.points) > most_points:
                return False
            others |= {point.wear for point in request.points[1:]}
        return len(others) <= 1 and others <= set(self.wears)


@dataclass(frozen=True)
class Attack:
    goal: str  # "gap" or "consistency"
    benchmark: str  # the "retiring" or the "full-horizon" OPT, or the "advice"
    factor: Fraction
    worst: Outcome
    smallest: Outcome | None  # the shortest case found with a positive value, if `worst` has one
    bound: Bound | None
    interrupted: bool

    @property
    def objective(self) -> str:
        """What `value` measures, in words."""
        name = "ADV" if self.benchmark == "advice" else f"{self.benchmark} OPT"
        return f"{name} - {show_number(self.factor)} ALG"

    @property
    def value(self) -> Fraction:
        return self.worst.value

    @property
    def upper_bound(self) -> float | None:
        """The bound, if the worst case is of its class."""
        return self.bound.value if self.bound and self.bound.covers(self.worst.instance) else None


@dataclass(frozen=True)
class Frontier:
    """The instance with the highest ratio found against each version of Algorithm 2."""

    worst: Mapping[str, Mapping[Fraction, Outcome]]  # by the guard's name, then by epsilon
    robust: Outcome  # the same for Algorithm 1 alone
    interrupted: bool
