"""`wearproof dispatch`."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from reference.errors import InputError
from wearproof.commands.battery_flags import BatteryFlags, with_battery_flags
from wearproof.commands.policy_flags import Json
from wearproof.commands.price_flags import with_price_flags
from wearproof.plugins import blaming, policy_named
from wearproof.prices.options import PriceOptions
from wearproof.views.terminal import notify, print_facts, print_json, print_table, say

if TYPE_CHECKING:
    from wearproof.battery.state import Order, State
    from wearproof.prices.series import Day, PriceSeries


@with_price_flags
@with_battery_flags
def dispatch(
    files: Annotated[list[Path], Argument(metavar="FILE", help="The day's prices.")],
    *,
    state: Annotated[
        Path, Option("--state", metavar="STATE", help="The state file. The first use creates it.")
    ],
    date: Annotated[
        dt.datetime | None,
        Option(formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="The day, if FILE has several."),
    ] = None,
    horizon: Annotated[
        int | None,
        Option(
            "--horizon",
            "--days",
            min=1,
            max=36_500,
            metavar="DAYS",
            help="The days that the wear budget must last. [default: 3650]",
        ),
    ] = None,
    policy: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="A policy, or your module:name. [default: robust, or augmented with --advice]",
        ),
    ] = None,
    flags: BatteryFlags,
    price_options: PriceOptions,
    as_json: Json = False,
) -> None:
    """Schedule one day, and carry the policy on to the next.

    Describe the battery on the first day: the state remembers it. Later, only the advice and the
    price floor and cap (at first -1,000 and 25,000) may change.
    """
    from wearproof.battery import dispatch as engine
    from wearproof.battery.advice_file import read_advice
    from wearproof.battery.resume import Given, resume, start
    from wearproof.battery.state import load_state, locked, save_state
    from wearproof.prices.reader import read_prices

    series = read_prices(files, price_options)
    for notice in series.notices:
        notify(notice)
    day = _choose_day(series, date.date() if date else None)
    given = Given(**asdict(flags), horizon=horizon, policy=policy, currency=series.currency)
    with locked(state):
        before = resume(load_state(state), given) if state.exists() else start(given)
        advice = read_advice(before.advice, price_options)
        if isinstance(advice, Mapping):  # tomorrow may start in another folder
            before = replace(before, advice=str(Path(before.advice).resolve()))
        with blaming(before.policy):
            after, order = engine.dispatch(
                before,
                day,
                policy=policy_named(before.policy),
                advice=advice,
                model=flags.load_model(),
            )
        if after is before:
            notify(f"{day.date} was already dispatched: this is its schedule, and nothing changed")
        else:
            save_state(state, after)
    if not before.log:
        notify(f"started a new state in {state}")
    if as_json:
        print_json(_document(after, order))
    else:
        _print(after, order)


def _choose_day(series: "PriceSeries", date: dt.date | None) -> "Day":
    days = [day for day in series.days if date in (None, day.date)]
    if len(days) != 1:
        problem = f"no whole day of prices for {date}" if date else "more than one day of prices"
        span = f"{series.days[0].date} to {series.days[-1].date}"
        raise InputError(f"the file has {problem}: choose a --date from {span}")
    return days[0]


def _document(state: "State", order: "Order") -> dict[str, object]:
    return asdict(order) | {
        "day": len(state.log),
        "horizon": state.horizon,
        "policy": state.policy,
        "retired": order.wear == 0,
        "idle_days": sum(entry.idle for entry in state.log),
        "currency": state.currency,
        "discount": state.battery.discount(len(state.log) - 1),
        "wear_budget": state.battery.budget(state.horizon),
        "wear_budget_source": "stated" if state.battery.wear_budget else "lifetime allowance",
    }


def _print(state: "State", order: "Order") -> None:
    from wearproof.views.backtest import describe_battery, describe_budget

    rows = (
        (i.time, f"{i.price:,.2f}", f"{i.power:z.5g}", f"{round(i.level, 9):z.5g}")
        for i in order.schedule
    )
    print_table(("time", "price", "MW to the grid", "MWh after"), rows, align="lrrr")
    say()
    facts = {
        "Day": f"{order.date}, number {len(state.log):,}, under the policy {state.policy}",
        "Battery": describe_battery(state.battery),
        "Budget": describe_budget(state.battery, state.horizon),
        "Revenue": f"{order.revenue:,.2f} {state.currency or 'currency units'}",
        "Wear": f"{100 * order.wear:.4g}% of capacity, leaving {100 * order.remaining:.6g}%",
    }
    if state.battery.discount_rate:
        facts["Revenue"] += ", discounted to the first day, as is the wear price"
    if order.wear_price is not None:
        facts["Wear price"] = f"{order.wear_price:,.2f} per MWh drawn from storage"
    if state.battery.reserve_power:
        facts["Reserve"] = "hold it all day" if order.reserve else "do not hold it"
    if idle := sum(entry.idle for entry in state.log):
        facts["Idle days"] = f"{idle:,} so far, skipped or incomplete, each charged calendar wear"
    if order.wear == 0:
        facts["Retired"] = "the wear budget is spent"
    print_facts(facts)
