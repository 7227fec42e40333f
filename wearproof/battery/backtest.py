"""Every policy on a history of prices, beside the best that hindsight could do."""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TYPE_CHECKING

from adversary.play.advice import noted_advice
from adversary.play.referee import run_policy
from proofs_check import Report, monitor
from reference import (
    POLICIES,
    InputError,
    Instance,
    Optimum,
    PolicyFactory,
    Trace,
    optimum,
)
from reference.numbers import at_least
from wearproof.battery.advice import TRAILING, Advice, best_multiplier, multipliers
from wearproof.battery.description import Battery
from wearproof.battery.plant import Offer, Plant
from wearproof.battery.policy_inputs import Terms
from wearproof.battery.schedule import Schedule
from wearproof.prices.series import Day

if TYPE_CHECKING:
    from wearproof.battery.day_model import Extension


@dataclass(frozen=True)
class PolicyResult:
    """One policy's run. Money is discounted to the first day."""

    trace: Trace = field(repr=False)
    report: Report = field(repr=False)  # the step monitor's
    revenue: float
    wear: float
    days_alive: int
    retired_on: dt.date | None  # the first day without a battery
    cycles: tuple[float, ...] = field(repr=False)  # each day's energy drawn, over capacity
    wear_prices: tuple[float | None, ...] = field(repr=False)  # per MWh; None once retired

    @property
    def advice_revenue(self) -> float | None:
        """For Algorithm 2, what following the advice would have earned."""
        advice = noted_advice(self.trace.steps[-1])
        return None if advice is None else float(advice.earned)

    @property
    def consistent(self) -> bool | None:
        """Whether it earned the advice's revenue over 1 + epsilon, if it follows advice."""
        if self.advice_revenue is None:
            return None
        return at_least((1 + self.trace.settings.epsilon) * self.trace.reward, self.advice_revenue)

    @property
    def checks(self) -> int:
        """How many of the step monitor's checks applied."""
        return sum(check.status != "not applicable" for check in self.report.checks)


@dataclass(frozen=True)
class Backtest:
    """`terms` has the price floor and cap; `hindsight` names those taken from the days."""

    battery: Battery
    terms: Terms
    hindsight: tuple[str, ...]
    budget: float
    days: tuple[Day, ...] = field(repr=False)
    optimum: Optimum
    best_wear_price: float  # the one price that hindsight would keep to, over all the days
    policies: Mapping[str, PolicyResult]
    _plant: Plant = field(repr=False)
    _offers: Sequence[Offer] = field(repr=False)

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

    def shares(self, policy: PolicyResult) -> dict[str, float | None]:
        """A policy's revenue as a share of each optimum, where that is above 0."""
        optima = {"retiring": self.optimum.retiring, "full_horizon": self.optimum.full_horizon}
        return {
            name: policy.revenue / float(best) if best > 0 else None
            for name, best in optima.items()
        }

    def schedules(self) -> Iterator[dict[str, Schedule]]:
        """For each day, every policy's schedule, checked."""
        for number, offer in enumerate(self._offers):
            actions = {name: o.trace.steps[number].action for name, o in self.policies.items()}
            made = {a: self._plant.schedule(offer, number, a) for a in set(actions.values())}
            yield {name: made[action] for name, action in actions.items()}


def backtest(
    battery: Battery,
    days: Sequence[Day],
    *,
    terms: Terms | None = None,
    advice: Advice = TRAILING,
    policies: Mapping[str, PolicyFactory] = POLICIES,
    model: "Extension | None" = None,
    progress: Callable[[int], None] | None = None,
) -> Backtest:
    """A price floor or cap that `terms` leaves out is taken from the days' own extremes.

    `progress` is called with the number of days that have become requests.
    """
    for day, following in pairwise(days):
        if (following.date - day.date).days != 1:
            raise InputError(f"the days must be consecutive: {following.date} follows {day.date}")
    terms = terms or Terms()
    plant = Plant(battery, terms.with_hindsight(days), len(days), model)
    offers = []
    for number, day in enumerate(days):
        offers.append(plant.offer(day, number))
        if progress:
            progress(len(offers))
    requests = [offer.request for offer in offers]
    advised = multipliers(advice, plant, [day.date for day in days], requests)
    budget, _, bounds = plant.problem
    instance = Instance(requests, budget, bounds=bounds, advice=advised)
    best = optimum(instance)
    outcomes = {
        name: _outcome(run_policy(instance, policy, plant.settings), best, battery, offers)
        for name, policy in policies.items()
    }
    return Backtest(
        battery=battery,
        terms=plant.terms,
        hindsight=tuple(n for n in ("price_floor", "price_cap") if getattr(terms, n) is None),
        budget=float(budget),
        days=tuple(days),
        optimum=_raised(best, outcomes.values()),
        best_wear_price=best_multiplier(plant, requests) * battery.wear_per_mwh,
        policies=outcomes,
        _plant=plant,
        _offers=offers,
    )


def _raised(best: Optimum, outcomes: Iterable[PolicyResult]) -> Optimum:
    """Where the optima are only bounded, a policy's own plan may be the best one known."""
    plans = [outcome for outcome in outcomes if best.gap and not outcome.report.violations]
    retiring = max([best.retiring, *(plan.revenue for plan in plans)])
    full = max([best.full_horizon, *(plan.revenue for plan in plans if not plan.retired_on)])
    gap = best.gap - min(retiring - best.retiring, full - best.full_horizon)
    return Optimum(retiring, full, best.status, max(gap, 0))


def _outcome(
    trace: Trace, best: Optimum, battery: Battery, offers: Sequence[Offer]
) -> PolicyResult:
    alive = [step for step in trace.steps if step.wear > 0]
    retired = len(offers) - len(alive)
    drawn = [offer.drawn(step.action) for offer, step in zip(offers, alive, strict=False)]
    prices = [battery.wear_price(step.multiplier) for step in alive]
    return PolicyResult(
        trace=trace,
        report=monitor(trace, best),
        revenue=float(trace.reward),
        wear=float(trace.wear),
        days_alive=len(alive),
        retired_on=offers[len(alive)].day.date if retired else None,
        cycles=tuple(mwh / battery.energy for mwh in drawn) + (0.0,) * retired,
        wear_prices=tuple(prices) + (None,) * retired,
    )
