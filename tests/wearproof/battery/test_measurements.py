"""Dispatch from Python: measured levels and health, fade, and the step monitor."""

import json
import os
import stat
from dataclasses import replace

import pytest

from reference import POLICIES, InputError
from tests.wearproof.battery.battery_cases import make_day, write_prices
from tests.wearproof.battery.linear_program import best_revenue
from wearproof import Battery, Terms, backtest, dispatch, synthetic_market
from wearproof.plugins import policy_named

DAYS = synthetic_market(days=8, minutes=120).days
BATTERY = Battery(power=1, energy=4, wear_budget=0.2)


@pytest.fixture
def state(tmp_path):
    return tmp_path / "state.json"


def start(state, day=DAYS[0], battery=BATTERY, **given):
    return dispatch(state, day, battery=battery, **{"horizon": 8} | given)


@pytest.mark.parametrize("level", [0, 0.2, 0.9, 1])
def test_the_day_starts_at_the_measured_level_and_its_books_add_up(state, level):
    order = start(state, policy="fixed", level=level, health=0.9).order
    drawn = sum(max(i.power, 0) * i.hours for i in order.schedule) / 0.9**0.5
    best = best_revenue(BATTERY, DAYS[:1], 1, health=0.9, start=level, wear_price=50)
    assert order.revenue == pytest.approx(sum(i.power * i.hours * i.price for i in order.schedule))
    assert order.revenue - 50 * drawn == pytest.approx(best)
    assert order.wear == pytest.approx(1e-5 + 5.3e-5 * drawn / 4)
    assert order.remaining == pytest.approx(0.1 - order.wear, abs=1e-12)
    assert order.schedule[-1].level == pytest.approx(1.8)
    later = dispatch(state, DAYS[1])
    assert later.capacity == pytest.approx(3.6)
    assert later.order.remaining == pytest.approx(order.remaining - later.order.wear, abs=1e-12)


@pytest.mark.parametrize("policy", ["robust", "augmented", "hedged", "replan"])
def test_a_state_replays_through_any_mixture_of_measurements(state, policy):
    battery = replace(BATTERY, fade=True, cycle_wear=0.02, calendar_wear=0.002, export_fee=2)
    start(state, battery=battery, policy=policy)
    measured = [(0.95, None), (None, 0.81), (0.1, 0.5), (1, None), (0.7, 0.99), (None, None)]
    for day, (level, health) in zip(DAYS[2:], measured, strict=True):
        done = dispatch(state, day, level=level, health=health)
        again = dispatch(state, day)
        assert again.repeated and again.order == done.order and done.report.violations == ()
        assert (done.order.wear == 0) == (day in DAYS[4:6])  # until a better measurement
    assert json.loads(state.read_text())["format"] == 2


def test_a_level_that_midnight_cannot_undo_is_carried_on(state):
    negative = make_day([-5] * 12, 2, DAYS[0].date)
    assert start(state, negative, level=0.9).order.schedule[-1].level == pytest.approx(3.6)
    order = dispatch(state, DAYS[2]).order
    flow = sum(i.hours * i.power * 0.9 ** (-0.5 if i.power > 0 else 0.5) for i in order.schedule)
    assert (flow, order.schedule[-1].level) == pytest.approx((1.6, 2))


def test_a_surplus_is_sold_only_as_far_as_the_budget_pays(state):
    battery = replace(BATTERY, wear_budget=1e-5 + 5.3e-6)
    order = start(state, battery=battery, horizon=1, level=1).order
    assert (order.schedule[-1].level, order.remaining) == pytest.approx((3.6, 0))


def test_a_solver_day_takes_measurements_too(state):
    battery = replace(BATTERY, depth_exponent=1.5, reserve_power=0.2, reserve_price=30)
    first = start(
        state, make_day([20, 90, 40], 8, DAYS[0].date), battery, level=1, health=0.9
    ).order
    second = dispatch(state, make_day([20, 90, 40], 8, DAYS[1].date), level=0.3).order
    assert (first.reserve, second.reserve) == (False, True)  # a full battery has no room for it
    assert second.remaining == pytest.approx(0.1 - first.wear - second.wear)


@pytest.mark.parametrize(
    ("policy", "given"),
    [("augmented", {}), ("hedged", {"rob": "replan"}), ("advice", {"advice": "replan"})],
)
def test_with_fade_and_fees_each_day_equals_the_backtests(state, policy, given):
    battery = replace(BATTERY, fade=True, cycle_wear=0.03, import_fee=2, export_fee=3)
    terms = Terms(price_floor=-500, price_cap=4000)
    policies = {
        "it": policy_named(policy, rob=given.get("rob", "robust")),
        "replan": POLICIES["replan"],
    }
    advice = given.get("advice", "trailing")
    results = backtest(battery, DAYS, terms=terms, advice=advice, policies=policies).policies
    days = [start(state, day, battery, terms=terms, policy=policy, **given) for day in DAYS]
    assert tuple(day.order.revenue for day in days) == results["it"].revenues
    assert tuple(day.capacity for day in days) == results["it"].capacities
    assert (results["it"].revenues == results["replan"].revenues) or policy != "advice"


def test_a_state_with_nothing_new_stays_in_format_1(state):
    start(state)
    document = json.loads(state.read_text())
    assert document["format"] == 1 and "fade" not in document["state"]["battery"]
    assert list(document["state"]["log"][0]) == [
        "points",
        "divisible",
        "idle",
        "advice",
        "wear",
        "reward",
    ]
    dispatch(state, DAYS[1], level=0.4)
    migrated = json.loads(state.read_text())
    assert migrated["format"] == 2 and migrated["state"]["log"][0] == document["state"]["log"][0]


@pytest.mark.parametrize(
    ("number", "given", "message"),
    [
        (1, {"level": 40}, "40% is 0.4"),
        (1, {"level": float("nan")}, "level is nan"),
        (1, {"health": 0}, "health is 0"),
        (1, {"health": 93}, "93% is 0.93"),
        (1, {"horizon": 0}, "horizon is 0"),
        (1, {"battery": {"fade": True}}, "its fade is False"),
        (1, {"battery": {"fading": True}}, "unknown key 'fading'"),
        (1, {"rob": "replan"}, "its rob is robust"),
        (0, {"level": 0.3}, "with a level of 0.4, not 0.3"),
        (0, {"health": 0.9}, "with no measured health"),
    ],
)
def test_what_is_refused_leaves_the_state_intact(state, number, given, message):
    start(state, level=0.4)
    before = state.read_bytes()
    with pytest.raises(InputError, match=message):
        dispatch(state, DAYS[number], **given)
    assert state.read_bytes() == before


def test_hedged_is_refused_on_solver_days(state):
    with pytest.raises(InputError, match="hedged needs each day to be a concave curve"):
        start(state, battery=replace(BATTERY, depth_exponent=2), policy="hedged")


SLIP = """
from reference import PricingPolicy

class Slip(PricingPolicy):
    # On day 2 it acts on a huge price, and reports a price of 0.
    day, prices = 0, []
    multiplier = property(lambda self: self.prices.pop() if self.prices else 0.0, lambda *_: None)

    def observe(self, request, advice):
        self.day += 1
        self.prices = [1e30] if self.day == 2 else []
"""


@pytest.mark.parametrize("measurement", [(), ("--health=0.95",)])
def test_the_monitor_catches_a_legal_action_that_is_not_the_policys_rule(
    cli, tmp_path, state, measurement
):
    (tmp_path / "slip.py").write_text(SLIP)
    file = write_prices(tmp_path / "prices.csv", synthetic_market(days=2).days)
    flags = (
        "--power=1",
        "--energy=2",
        "--horizon=8",
        "--wear-budget=0.2",
        f"--policy={tmp_path}/slip.py:Slip",
    )
    first, second = (
        cli(
            "dispatch", file, "--state", state, f"--date={day.date}", *flags, *measurement, "--json"
        )
        for day in DAYS[:2]
    )
    assert (first.status, first.json["violations"]) == (0, []) and first.json["checks"] >= 3
    assert second.status == 1 and "best-response fails on day 2" in second.err
    assert second.json["budget_corrected"] == bool(measurement)


def test_the_readers_notices_are_shown(cli, tmp_path, state):
    file = write_prices(tmp_path / "zeros.csv", [make_day([0] * 24)])
    run = cli("dispatch", file, "--state", state, "--power=1", "--energy=2", "--json")
    assert "every price is zero" in run.err and "every price is zero" in "".join(
        run.json["notices"]
    )


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot sync a folder")
def test_the_states_folder_is_synced_after_the_file(state, monkeypatch):
    synced = []
    monkeypatch.setattr(
        os, "fsync", lambda file: synced.append(stat.S_ISDIR(os.fstat(file).st_mode))
    )
    start(state)
    assert synced == [False, True]


def test_a_lower_health_reaches_the_simulated_policies_too(tmp_path):
    def orders(name, **given):
        first = {"battery": replace(BATTERY, wear_budget=0.0015), "horizon": 20, "health": 0.9993}
        days = [(DAYS[0], first | given), *((day, {}) for day in DAYS[1:])]
        return [dispatch(tmp_path / name, day, **flags).order for day, flags in days]

    replan = orders("a", policy="replan")
    assert orders("b", policy="advice", advice="replan") == replan
    hedged = orders("c", policy="hedged", advice="replan", rob="replan")
    assert sum(o.revenue for o in hedged) > 0.7 * sum(o.revenue for o in replan)
