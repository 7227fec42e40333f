"""One more day for a policy in daily use."""

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from adversary.play.legality import offence
from reference import Curve, InputError, Menu, Player, PolicyFactory, Step
from reference.errors import CheckError
from wearproof.battery.advice import YEAR, Advice, multipliers
from wearproof.battery.plant import Plant
from wearproof.battery.schedule import start_times
from wearproof.battery.state import Entry, Interval, Order, State
from wearproof.prices.series import Day

if TYPE_CHECKING:
    from wearproof.battery.day_model import Extension


def next_day(
    state: State,
    day: Day,
    *,
    policy: PolicyFactory,
    advice: Advice,
    model: "Extension | None" = None,
) -> tuple[State, Order]:
    """The state after `day`, and the day's order. The latest day again changes nothing."""
    if state.latest and day.date <= state.latest.date:
        return state, _repeat(state.latest, day)
    skipped = (day.date - state.latest.date).days - 1 if state.latest else 0
    number = len(state.log) + skipped
    if number >= state.horizon:
        last = day.date - dt.timedelta(number - state.horizon + 1)
        raise InputError(f"{day.date} is past the horizon, which ended on {last}")
    state.terms.check(day)
    if state.latest:
        _check_follows(state.latest, day)
    plant = Plant(state.battery, state.terms, state.horizon, model)
    days = [*(_skipped(day.date - dt.timedelta(ago)) for ago in range(skipped, 0, -1)), day]
    offers = [plant.offer(each, count) for count, each in enumerate(days, len(state.log))]
    requests = [entry.request for entry in state.log[-YEAR:]] + [o.request for o in offers]
    advised = multipliers(advice, plant, [each.date for each in days], requests)

    log, player = list(state.log), _replay(plant, policy, state.log)
    for offer, multiplier in zip(offers, advised, strict=True):
        if not isinstance(offer.request, Menu):
            # A solver cannot be stored. A twin puts the questions, and we play on the answers.
            _replay(plant, policy, log).play(offer.request, multiplier)
        request = offer.found
        step = _play(player, request, multiplier)
        points = tuple((float(wear), float(reward)) for wear, reward in request.points)
        kind = isinstance(request, Curve), not offer.day.complete
        log.append(Entry(points, *kind, multiplier, float(step.wear), float(step.reward)))

    schedule = plant.schedule(offers[-1], number, step.action)
    columns = day.hours, day.prices, schedule.power, schedule.level
    order = Order(
        date=day.date,
        wear_price=state.battery.wear_price(step.multiplier) if step.wear else None,
        revenue=float(step.reward),
        wear=float(step.wear),
        remaining=float(step.remaining),
        reserve=schedule.reserve,
        skipped_days=skipped,
        schedule=tuple(map(Interval, start_times(day), *(column.tolist() for column in columns))),
    )
    return replace(state, log=tuple(log), latest=order), order


def _play(player: Player, request: Menu, advice: float) -> Step:
    """One day. The policy may be a user's own, so its action is checked before it is logged."""
    budget = player.remaining
    step = player.play(request, advice)
    if reason := offence(request, player.problem.bounds, budget, step.action):
        raise CheckError(reason)
    return step


def _repeat(latest: Order, day: Day) -> Order:
    if day.date < latest.date:
        raise InputError(f"{day.date} is before {latest.date}, which was already dispatched")
    before = [(interval.time, interval.price) for interval in latest.schedule]
    if before != list(zip(start_times(day), day.prices.tolist(), strict=True)):
        raise InputError(f"{day.date} was already dispatched, on other prices than these")
    return latest


def _check_follows(latest: Order, day: Day) -> None:
    for interval in latest.schedule[-1:]:
        if (day.starts <= dt.datetime.fromisoformat(interval.time).timestamp()).any():
            raise InputError(
                f"{day.date} starts before {latest.date} ended: give the same --timezone each day"
            )


def _skipped(date: dt.date) -> Day:
    times = np.empty(0, dtype=np.int64)
    return Day(date, times, times, np.empty(0), np.empty(0), complete=False)


def _replay(plant: Plant, policy: PolicyFactory, log: Sequence[Entry]) -> Player:
    """The policy as the log left it. It must make the same decisions again."""
    player = Player(plant.problem, policy(plant.problem, plant.settings))
    for number, entry in enumerate(log, 1):
        step = player.play(entry.request, entry.advice)
        if not all(map(math.isclose, step.action, (entry.wear, entry.reward))):
            raise InputError(
                f"with these settings the policy would have acted differently on day {number} "
                "of the state, so it cannot carry on from there"
            )
    return player
