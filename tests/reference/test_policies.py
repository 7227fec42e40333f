"""The policies on runs short enough to follow by eye."""

from fractions import Fraction as F
from functools import partial

import pytest

from proofs_check import monitor
from reference import (
    POLICIES,
    Augmented,
    Bounds,
    Curve,
    Greedy,
    InputError,
    Instance,
    Menu,
    PaperGuard,
    Policy,
    PricingPolicy,
    Settings,
    run,
)
from reference.numbers import log_between, parse_number

pytestmark = pytest.mark.adversarial

THREE = [Menu([(1, 0), (3, 6)]), Menu([(1, 1), (3, 2)]), Menu([(1, 0), (3, 9)]), Menu([(1, 0)])]
SETTINGS = {"mu1": 1, "eta": F(1, 10), "mu_max": 5}


@pytest.mark.parametrize(
    ("policy", "window", "multipliers"),
    [
        ("robust", None, [1, F(21, 10), F(7, 4), F(16, 7) + F(1, 10)]),
        ("robust", 1, [1, F(21, 10), 1, F(31, 10)]),
        ("retirement-aware", None, [1, 2, F(33, 20), F(16, 7)]),
        ("mirror-descent", None, [1, F(11, 10), 1, F(11, 10)]),
        ("ratio-of-averages", None, [1, 2, F(7, 4), F(16, 7)]),
        ("ratio-of-averages", 2, [1, 2, F(7, 4), F(10, 4)]),
        ("average-of-ratios", None, [1, 2, F(3, 2), 2]),
        ("average-of-ratios", 1, [1, 2, 1, 3]),
        ("fixed", None, [1, 1, 1, 1]),
        ("greedy", None, [0, 0, 0, 0]),
        ("advice", None, [4, 3, 2, 1]),
    ],
)
def test_multipliers(policy, window, multipliers):
    instance = Instance(THREE, 8, advice=[4, 3, 2, 1])
    trace = run(instance, POLICIES[policy], Settings(**SETTINGS, window=window))
    assert [step.multiplier for step in trace.steps] == multipliers


def test_a_retired_battery_plays_the_null_action_at_a_frozen_multiplier():
    trace = run(
        Instance([Menu([(1, 0), (3, 9)])] * 3, "7/2"), POLICIES["robust"], Settings(**SETTINGS)
    )
    assert [step.action for step in trace.steps] == [(3, 9), (0, 0), (0, 0)]
    assert trace.steps[1].multiplier == trace.steps[2].multiplier == 3 + F(11, 60)


def test_ties_go_to_the_least_wear_and_a_curve_is_cut_at_the_budget():
    points = [(1, 0), (2, 0), (4, 6)]
    assert Menu(points).respond(2, 4) == (1, 0)
    assert Menu(points).respond(1, F(7, 2)) == (1, 0)
    assert Curve(points).respond(1, F(7, 2)) == (F(7, 2), F(9, 2))
    assert Curve(points).respond(1, F(9, 4)) == (1, 0)


@pytest.mark.parametrize("wear", [0.1, 0.7, 3e-5])
def test_rounding_does_not_retire_a_battery_early(wear):
    trace = run(Instance([Menu([(wear, 1.0)])] * 20_000, wear * 20_000), Greedy)
    assert trace.reward == 20_000


class Alternating(Policy):
    """Has no multiplier: the middle action in odd rounds, and the lightest in even ones."""

    rounds = 0

    def decide(self, request, remaining):
        self.rounds += 1
        return request.affordable(remaining)[:2][-(self.rounds % 2)]


def test_any_policys_own_actions_serve_as_advice_or_as_rob():
    instance = Instance([Menu([(1, 0), (2, 1), (3, 5)])] * 6, 10, advice=9)
    advised = run(instance, partial(Augmented, adviser=Alternating), Settings(mu1=3))
    assert [step.note.advice.wear for step in advised.steps] == [2, 1, 2, 1, 2, 1]
    assert advised.steps[0].action == (2, 1)  # not a response to any multiplier
    led = run(instance, partial(Augmented, robust=Alternating))
    assert [step.note.robust.wear for step in led.steps] == [2, 1, 2, 1, 2, 1]
    assert not monitor(advised).violations
    assert not monitor(led).violations


class Hidden:
    """A menu that shows nothing but its responses."""

    def __init__(self, menu):
        self.respond = menu.respond


def test_line_5_is_exact_on_a_plug_in_request():
    menus = [Menu([(1, 1), (2, 2), (5, "9/2"), (8, 5)]), Menu([(1, 0)])]
    instance = Instance(map(Hidden, menus), 16, bounds=Bounds(1, 8, 5, 0, 1), advice="9/5")
    trace = run(instance, Augmented, Settings(mu1=F(1, 100), epsilon=2, guard=PaperGuard))
    assert trace.steps[0].action == (5, F(9, 2))
    assert not monitor(trace).violations


def test_a_plug_in_needs_bounds_and_must_keep_them():
    hidden = [Hidden(Menu([(1, 0), (2, 9)]))]
    with pytest.raises(InputError, match="needs stated bounds"):
        Instance(hidden, 2)
    with pytest.raises(InputError, match="above reward_max"):
        Instance(hidden, 2, bounds=Bounds(1, 2, 5, 0, 5))


def test_numbers_are_read_exactly_and_logarithms_are_bracketed():
    assert [parse_number(text) for text in ("0.1", " 7/3", "2e-5")] == [
        F(1, 10),
        F(7, 3),
        F(2, 10**5),
    ]
    low, high = log_between(2)
    assert low < F("0.693147180559945309417232121458176568") < high < low + F(1, 10**28)
    with pytest.raises(InputError, match="finite"):
        Menu([(1, float("nan"))])


def test_a_float_multiplier_is_made_exact_in_an_exact_run():
    class Rough(PricingPolicy):
        def learn(self, action):
            self.multiplier = 0.1

    assert run(Instance(THREE, 8), Rough).steps[1].multiplier == F(1, 10)


def test_a_small_lead_is_covered_from_the_start_in_floats():
    """A lead of 1e-7 is under a billionth of the budget, and still costs the last big round."""
    early, last = Menu([(1.0, 0.0), (1.0000001, 1e-6)]), Menu([(1.0, 0.0), (3.0, 3.0)])
    instance = Instance([early, *[Menu([(1.0, 0.0)])] * 998, last], 1002.0, advice=[99] * 999 + [0])
    assert run(instance, Augmented, Settings(mu1=0)).reward == 3
