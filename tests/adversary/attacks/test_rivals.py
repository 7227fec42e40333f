"""Other people's policies, against worst cases that were worked out without the attack."""

import itertools
import math
import random
import time
from fractions import Fraction as F
from types import SimpleNamespace

import numpy as np
import pytest

from adversary import attack, frontier
from adversary.attacks import expectation
from adversary.play.referee import run_policy
from benchmarks.attack_rivals import KNAPSACK, ROOMY
from benchmarks.rivals import (
    Entropic,
    EvenPacer,
    Half,
    RandomThreshold,
    SkipsThree,
    Threshold,
    Typo,
)
from reference import (
    Augmented,
    AverageOfRatios,
    Bounds,
    Greedy,
    Hedged,
    InputError,
    Instance,
    Menu,
    Policy,
    Problem,
    Robust,
    Settings,
    hedged_ratio,
    optimum,
)
from reference.requests import is_concave

pytestmark = pytest.mark.adversarial

SHORT = Problem(10, 40, KNAPSACK.bounds)
BATTERY = Problem(40, 20, Bounds(1, 4, 1, 0, 1))


class ByHand(Threshold):
    """It never calls `respond`, so nothing gives its price away."""

    def decide(self, request, remaining):
        price = self.price(1 - remaining / self.problem.budget)
        paying = [p for p in request.points if p.wear <= remaining and p.reward >= price * p.wear]
        return max(paying, key=lambda point: point.reward, default=request.points[0])


class Coroutine(Threshold):
    """It cannot be copied."""

    def __init__(self, problem, settings):
        super().__init__(problem, settings)
        self.rounds = self.play()
        next(self.rounds)

    def play(self):
        action = None
        while True:
            action = Threshold.decide(self, *(yield action))

    def decide(self, request, remaining):
        return self.rounds.send((request, remaining))


def stranding_ratio(budget):
    """Pay the threshold for all but one unit of the budget, then offer the top rate."""
    paid = sum(max(1, math.exp(k / budget * (1 + math.log(8)) - 1)) for k in range(budget - 1))
    return 8 * budget / paid


def test_the_threshold_rule_is_left_with_a_remainder():
    found = attack(Threshold, KNAPSACK, factor="3.33", evaluations=20)
    instance = found.worst.instance
    assert found.value > 0.95 * 3.89
    assert (
        found.value
        == optimum(instance).retiring - F("3.33") * run_policy(instance, Threshold).reward
    )
    assert (found.settings_read, found.randomised, found.requests) == ((), False, "any")


@pytest.mark.parametrize("policy", [ByHand, Coroutine])
def test_the_flip_is_found_without_a_hint_and_without_a_copy(policy):
    found = attack(policy, SHORT, goal="ratio", min_opt=70, evaluations=20)
    assert found.value > 0.99 * stranding_ratio(10)
    assert found.worst.benchmark >= 70


@pytest.mark.parametrize(
    ("requests", "value"), [("any", 20), ("menus", 20), ("concave", 20), ("two-point", 0)]
)
def test_the_class_decides_what_is_offered(requests, value):
    found = attack(SkipsThree, Problem(60, 20, ROOMY.bounds), requests=requests, evaluations=40)
    offered = found.worst.instance.requests
    assert (found.value, found.requests) == (value, requests)
    assert requests != "concave" or all(map(is_concave, offered))
    assert requests in ("any", "concave") or {type(request) for request in offered} == {Menu}


def test_even_pacing_has_the_ratio_alpha_on_curves_and_none_on_menus():
    def worst(requests):
        return attack(EvenPacer, BATTERY, goal="ratio", requests=requests, evaluations=40).value

    assert (worst("concave"), worst("menus")) == (3, math.inf)


def test_a_miss_shows_how_near_it_came():
    found = attack(Threshold, SHORT, factor=6, evaluations=60)
    assert found.value < 0
    assert found.worst.benchmark >= 8
    assert found.worst_ratio.ratio > 0.99 * stranding_ratio(10)
    assert found.smallest is None


def test_a_floor_that_the_bounds_do_not_rule_out_may_still_be_out_of_reach():
    with pytest.raises(InputError, match="no case was found with OPT of at least 20"):
        attack(
            Greedy,
            Problem(40, 20, Bounds(1, 4, 1, 0, F(1, 2))),
            goal="ratio",
            min_opt=20,
            evaluations=1,
        )


def test_draws_attack_the_expectation_and_one_seed_does_not():
    known = attack(RandomThreshold, SHORT, goal="ratio", evaluations=20)
    assert known.randomised and known.estimate is None and known.value > 1000
    found = attack(RandomThreshold, SHORT, goal="ratio", draws=100, evaluations=15)
    low, high = found.estimate.interval
    assert low < 1 + math.log(8) < high
    assert found.value == pytest.approx(1 + math.log(8), rel=0.05)


@pytest.mark.parametrize(
    "toss",
    [
        lambda policy: policy.random.random(),
        lambda _: np.random.random(),
        lambda _: random.Random(0).random(),
        lambda _: np.random.default_rng(0).random(),
    ],
)
def test_any_generator_is_noticed(toss):
    class Tossing(Policy):
        def decide(self, request, remaining):
            return request.respond(toss(self), remaining)

    assert attack(Tossing, BATTERY._replace(horizon=3), goal="ratio", evaluations=4).randomised


@pytest.mark.parametrize(
    ("policy", "read"),
    [
        (Greedy, ()),
        (Entropic, ("mu1", "eta")),
        (Robust, ("mu1", "eta", "mu_max", "window")),
        (Augmented, ("mu1", "eta", "mu_max", "window", "epsilon", "guard", "bisection")),
    ],
)
def test_only_the_settings_that_are_read_are_named(policy, read):
    found = attack(policy, BATTERY, goal="ratio", evaluations=4)
    assert (found.settings_read, found.randomised) == (read, False)


def test_a_users_guard_loses_consistency():
    problem = Problem(6, 3, Bounds(1, 3, 12, 1, 4))
    assert (
        attack(Augmented, problem, Settings(guard=Half), goal="consistency", evaluations=150).value
        > 0
    )


def test_a_fault_in_the_last_round_is_found_in_a_long_run():
    problem, settings = Problem(60, 30, Bounds(1, 3, 12, 1, 4)), Settings(guard=Typo)
    assert attack(Augmented, problem, settings, goal="consistency", evaluations=150).value > 0


@pytest.mark.parametrize(("policy", "a_round"), [(Robust, 0.008), (AverageOfRatios, 0.02)])
def test_linear_regret_is_rediscovered(policy, a_round):
    """Example 1's bounds. The winner's regret per round must last at five times the horizon."""
    bounds = Bounds(F(1, 100), F(101, 100), 1, 0, F(100, 101))
    found = attack(policy, Problem(100, 1000, bounds), goal="regret", draws=2, evaluations=25)
    chances, requests, _ = zip(*found.distribution, strict=True)
    assert sum(chances) == 1
    assert found.value > 1000 * a_round
    drawn = random.Random(0).choices(requests, chances, k=5000)
    longer = Instance(drawn, 500, bounds=bounds).convert(float)
    assert optimum(longer).retiring - run_policy(longer, policy).reward > 5000 * a_round


@pytest.mark.parametrize(("draws", "made"), [(None, 5), (8, 8)])
def test_a_winner_that_is_slow_to_replay_gets_fewer_draws_unless_they_are_given(
    monkeypatch, draws, made
):
    an_hour_a_reading = itertools.count(step=3600)
    monkeypatch.setattr(
        expectation, "time", SimpleNamespace(time=lambda: time.time() + next(an_hour_a_reading))
    )
    found = attack(Greedy, Problem(4, 2, BATTERY.bounds), goal="regret", draws=draws, seconds=0.3)
    assert found.estimate.draws == made


@pytest.mark.parametrize("settings", [Settings(), Settings(mu1=0)])
def test_the_frontier_reaches_hedgeds_curve_and_never_passes_it(settings):
    problem = Problem(12, 6, BATTERY.bounds)
    options = {"epsilons": ["1/10", 2], "guards": [Settings.guard], "evaluations": 15}
    found = frontier(problem, settings, policies={"hedged": Hedged}, **options)
    assert (found.requests, found.proved) == ("concave", {F(1, 10): 22, 2: 3})
    for epsilon, proved in found.proved.items():
        assert F(99, 100) * proved <= found.policies["hedged"][epsilon].ratio <= proved
    assert (found.worst["sound"][F(1, 10)].ratio or math.inf) > 1000


def test_the_search_alone_reaches_hedgeds_ratio():
    found = attack(Hedged, BATTERY, goal="ratio", requests="concave", evaluations=60)
    proved = hedged_ratio(BATTERY.convert(F), F(1, 10))
    assert F(99, 100) * proved <= found.value <= proved


def test_numpy_and_coins_in_the_constructor_work_and_disturb_nothing():
    class Learning(Threshold):
        def __init__(self, problem, settings):
            super().__init__(problem, settings)
            self.fixed = np.log(problem.bounds.rate_max) * np.sqrt(self.parameters.eta)
            self.fixed += (random.random() + np.random.random()) / (problem.horizon // 10)

        def price(self, used):
            return self.fixed

    before = random.getstate(), np.random.get_state()[1].tolist()
    first, second = (attack(Learning, SHORT, evaluations=12) for _ in range(2))
    assert first.value == second.value > 0
    assert len(first.smallest.trace.steps) == 10  # it cannot run on fewer rounds
    assert before == (random.getstate(), np.random.get_state()[1].tolist())
