"""What a backtest found."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from adversary.play.advice import noted_advice
from proofs_check import Report
from reference import Action, Optimum, Trace, hedged_ratio
from reference.numbers import at_least
from wearproof.battery.advice import YEAR
from wearproof.battery.description import Battery
from wearproof.battery.hindsight import Hindsight
from wearproof.battery.monitoring import FADED
from wearproof.battery.plant import Offer, Plant
from wearproof.battery.policy_inputs import Terms
from wearproof.battery.schedule import Schedule
from wearproof.prices.series import Day

_PROMISES = {
    "consistency": "advice",
    "hedged-consistent": "advice",
    "hedged-robust": "optimum",
    "theorem-2-repaired": "optimum",
}
"""The monitor's checks of a guarantee, and what each guarantees a part of."""


class Robustness(NamedTuple):
    """`hedged`'s second guarantee: it earns `offered` over `ratio`, and no plan beats `offered`."""

    ratio: float
    offered: float  # the sum of each day's largest revenue
    holds: bool


@dataclass(frozen=True)
class PolicyResult:
    """One policy's run. Money is discounted to the first day.

    Under a forecast, `revenue` is settled at the real prices. The `trace`, the `report` and the
    guarantees are about `planned_revenue`, which is what the forecast promised.
    """

    trace: Trace = field(repr=False)
    report: Report = field(repr=False)  # the step monitor's
    revenue: float
    wear: float
    days_alive: int
    retired_on: dt.date | None  # the first day without a battery
    cycles: tuple[float, ...] = field(repr=False)  # each day's energy drawn, over nameplate
    wear_prices: tuple[float | None, ...] = field(repr=False)  # per MWh, if it has one that day
    planned_revenue: float
    revenues: tuple[float, ...] = field(repr=False)  # each day's
    _offers: Sequence[Offer] = field(repr=False, compare=False)

    @property
    def last_wear_price(self) -> float | None:
        """That of its last day alive."""
        return self.wear_prices[self.days_alive - 1]

    @property
    def capacities(self) -> tuple[float, ...]:
        """Each day's capacity in MWh."""
        return tuple(offer.battery.energy * offer.levels.health for offer in self._offers)

    @property
    def advice_revenue(self) -> float | None:
        """For a policy that follows advice, what the advice would have earned on the same days."""
        advice = noted_advice(self.trace.steps[-1])
        return None if advice is None else float(advice.earned)

    @property
    def consistent(self) -> bool | None:
        """Whether it earned the advice's revenue over 1 + epsilon, if it follows advice."""
        if self.advice_revenue is None:
            return None
        return at_least((1 + self.trace.settings.epsilon) * self.trace.reward, self.advice_revenue)

    @cached_property
    def robustness(self) -> Robustness | None:
        """For `hedged`, its guarantee against every plan."""
        status, instance = self.report["hedged-robust"].status, self.trace.instance
        if status == "not applicable":
            return None
        ratio = hedged_ratio(instance.problem, self.trace.settings.epsilon)
        offered = sum(request.respond(0.0, 1.0).reward for request in instance.requests)
        return Robustness(float(ratio), float(offered), status != "violated")

    @property
    def guarantees(self) -> tuple[str, ...]:
        """Of "advice" and "optimum", those of which it was sure of a part, and got it.

        A bound so loose that earning nothing would meet it does not count.
        """
        held = {part for name, part in _PROMISES.items() if self.report[name].status == "holds"}
        if (robustness := self.robustness) and robustness.ratio == float("inf"):
            held.discard("optimum")
        return () if self.report.violations else tuple(sorted(held))

    @property
    def checks(self) -> int:
        """How many of the step monitor's checks applied."""
        return sum(check.status != "not applicable" for check in self.report.checks)


@dataclass(frozen=True)
class Backtest:
    """`terms` has the price floor and cap; `hindsight` names those taken from the days.

    The optima are those of the real prices. Wear prices are per MWh drawn from storage.
    """

    battery: Battery
    terms: Terms
    hindsight: tuple[str, ...]
    budget: float
    days: tuple[Day, ...] = field(repr=False)
    optimum: Optimum
    best_wear_price: float  # the one price that hindsight would keep to, over all the days
    policies: Mapping[str, PolicyResult]
    wear_price_now: float  # the same over the last 365 days as scheduled, in the last day's money
    forecast: tuple[Day, ...] | None = field(repr=False)  # the days as they were scheduled
    left_out: Mapping[str, str]  # the policies that were not run, and why
    _plant: Plant = field(repr=False, compare=False)
    _best: Hindsight = field(repr=False, compare=False)

    @property
    def failures(self) -> list[str]:
        """Each check that failed, in words."""
        failed = []
        for name, policy in self.policies.items():
            broken = (check for check in policy.report.checks if check.violations)
            failed += [f"{name} fails {check.name} on day {check.round}" for check in broken]
            if policy.consistent is False:
                failed.append(f"{name} is not consistent")
        return failed

    @property
    def set_aside(self) -> list[str]:
        """The monitor's checks that fade keeps from applying."""
        reports = (policy.report for policy in self.policies.values())
        return sorted({c.name for report in reports for c in report.checks if c.reason == FADED})

    @property
    def unforecast_days(self) -> int:
        """How many complete days had no forecast, so that the battery idled."""
        pairs = zip(self.days, self.forecast or self.days, strict=True)
        return sum(day.complete and not expected.complete for day, expected in pairs)

    def best(self, *, guaranteed: bool | None = None) -> str | None:
        """The policy that earned most: of all, or of those with or without `guarantees`.

        One that broke a rule is passed over.
        """
        revenues = {
            name: policy.revenue
            for name, policy in self.policies.items()
            if not policy.report.violations and guaranteed in (None, bool(policy.guarantees))
        }
        return max(revenues, key=revenues.__getitem__, default=None)

    def shares(self, policy: PolicyResult) -> dict[str, float | None]:
        """A policy's revenue as a share of each optimum, where that is above 0."""
        optima = {"retiring": self.optimum.retiring, "full_horizon": self.optimum.full_horizon}
        return {
            name: policy.revenue / float(best) if best > 0 else None
            for name, best in optima.items()
        }

    def per_mw_year(self, revenue: float) -> float:
        """Revenue over all the days, as so much per MW and 365 days."""
        return revenue / self.battery.power * YEAR / len(self.days)

    def by_year(self, policy: PolicyResult) -> dict[int, float]:
        """A policy's revenue in each calendar year."""
        years: dict[int, float] = {}
        for day, revenue in zip(self.days, policy.revenues, strict=True):
            years[day.date.year] = years.get(day.date.year, 0.0) + revenue
        return years

    def optimum_at(self, budget: float) -> float:
        """The full-horizon optimum with another wear budget, which must cover calendar wear.

        Under fade it is the best plan found. Solver days count as their concave hulls.
        """
        return self._best.lasting_revenue(budget)

    @property
    def one_more_per_cent(self) -> float:
        """What 1% more of capacity to spend would add to the full-horizon optimum."""
        return max(self.optimum_at(min(self.budget + 0.01, 1)) - self.optimum_at(self.budget), 0.0)

    def schedule(self, policy: str, number: int) -> Schedule:
        """A policy's schedule, checked, on the day of this number. The first is 0."""
        result = self.policies[policy]
        action = result.trace.steps[number].action
        return self._plant.schedule(result._offers[number], number, action)

    def schedules(self) -> Iterator[dict[str, Schedule]]:
        """For each day, every policy's schedule, checked."""
        for number in range(len(self.days)):
            made: dict[tuple[Offer, Action], Schedule] = {}
            schedules = {}
            for name, result in self.policies.items():
                choice = result._offers[number], result.trace.steps[number].action
                if choice not in made:
                    made[choice] = self.schedule(name, number)
                schedules[name] = made[choice]
            yield schedules
