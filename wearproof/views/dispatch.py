"""What `dispatch` prints."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from wearproof.battery.dispatch import Dispatched
from wearproof.battery.state import Order, State
from wearproof.views.battery import describe_battery, describe_budget
from wearproof.views.terminal import notify, print_facts, print_json, print_table, say


def show_dispatch(done: Dispatched, path: Path, notices: Sequence[str], *, as_json: bool) -> None:
    """`notices` are the price reader's."""
    if done.repeated:
        notify(
            f"{done.order.date} was already dispatched: this is its schedule, and nothing changed"
        )
    if done.started:
        notify(f"started a new state in {path}")
    if as_json:
        print_json(_document(done.state, done.order) | {"notices": notices})
    else:
        _print(done.state, done.order)


def _document(state: State, order: Order) -> dict[str, object]:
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


def _print(state: State, order: Order) -> None:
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
