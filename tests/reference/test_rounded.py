"""`Rounded` on real menus: its invariant after every round, and what that gives at the end."""

import random
from fractions import Fraction as Q
from functools import partial

import pytest

from adversary.play.referee import run_policy
from reference import Bounds, Greedy, Hedged, Instance, Menu, Rounded, Settings, hedged_ratio, run
from reference.repairs.rounded import Ledger, aim, leeway

BOUNDS = Bounds(1, 4, 1, 0, 1)


def test_leeway_is_the_least_that_will_do():
    assert all(2 * (leeway(t) - 1) ** 2 < t <= 2 * leeway(t) ** 2 for t in range(1, 500))


@pytest.mark.parametrize("seed", range(8))
def test_the_potential_grows_by_at_most_a_half(seed):
    coins, horizon = random.Random(seed), 60
    menus = [
        Menu([(1, 0), *((Q(coins.randint(4, 16), 4), Q(coins.randint(0, 9), 9)) for _ in range(2))])
        for _ in range(horizon)
    ]
    advice = [coins.choice([0, 0, Q(1, 5), 9]) for _ in menus]
    instance = Instance(menus, coins.randint(80, 250), bounds=BOUNDS, advice=advice)
    epsilon = coins.choice([Q(1, 10), Q(3)])
    policy = partial(Rounded, robust=Greedy) if seed % 2 else Rounded
    trace = run_policy(instance, policy, Settings(epsilon=epsilon), refereed=True)
    terms, offered = aim(instance.problem, epsilon, leeway(horizon)), 0
    for t, (menu, step) in enumerate(zip(menus, trace.steps, strict=True), 1):
        offered += max(reward for _, reward in menu.points)
        advised = step.note.advice
        own = horizon - t, step.remaining, step.earned, offered
        assert terms.cost(Ledger(*own, advised.remaining, advised.earned)) <= Q(9 * t, 2)
        assert step.remaining >= horizon - t


def _last_step(policy, rewards, advice):
    """With T = 1,800, so K = 30, and epsilon = 1, so that alpha is 3 and the ratio 4."""
    menus = {reward: Menu([(1.0, 0.0), (4.0, reward)]) for reward in rewards}
    instance = Instance(map(menus.get, rewards), 3600.0, bounds=BOUNDS, advice=advice)
    assert hedged_ratio(instance.problem, 1.0) == pytest.approx(4)
    return run(instance, policy, Settings(epsilon=1)).steps[-1]


def test_it_is_robust_on_menus_where_hedged_is_not():
    rewards = [1.0, 1.0, 1.0, 0.001] * 300 + [0.0] * 600  # hedged can afford every fourth
    assert _last_step(Hedged, rewards, 9.0).earned < 1
    assert _last_step(Rounded, rewards, 9.0).earned >= sum(rewards) / 4 - 2 * 30


def test_it_is_consistent_on_menus_where_hedged_is_not():
    rewards = [1.0, 0.001] * 300 + [0.0] * 1200  # hedged can afford every second
    assert _last_step(Hedged, rewards, 0.0).earned < 1
    last = _last_step(Rounded, rewards, 0.0)
    assert last.earned >= last.note.advice.earned / 2 - (1 + 3) * 30 > 30


@pytest.mark.parametrize("budget", [3, 4, 12])
def test_it_lasts_on_any_budget(budget):
    instance = Instance([Menu([(1, 0), (4, 1)])] * 3, budget, advice=0)
    assert all(step.wear >= 1 for step in run(instance, partial(Rounded, robust=Greedy)).steps)
