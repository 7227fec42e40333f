"""The optima against brute force and against CVXPY."""

import random
from fractions import Fraction
from itertools import pairwise, product

import cvxpy as cp
import pytest

from adversary.linear import milp_optimum as milp
from benchmarks.optimum import priced
from reference import (
    Action,
    Bounds,
    Curve,
    Instance,
    Menu,
    dual_function,
    offline,
    optimal_multiplier,
    optimum,
)
from reference.knapsack.core import Core
from reference.knapsack.counting import counted_ceiling
from reference.knapsack.hulls import Choices, steepest_first

pytestmark = pytest.mark.adversarial


def random_instance(seed, rounds, kinds=(Menu, Curve)):
    rng = random.Random(seed)

    def request():
        wears = [1, *rng.sample(range(2, 6), rng.randint(0, 2))]
        return rng.choice(kinds)((wear, Fraction(rng.randint(0, 6 * wear), 3)) for wear in wears)

    budget = rounds + Fraction(rng.randint(0, 4 * rounds), 2)
    return Instance([request() for _ in range(rounds)], budget)


def half_steps(request):
    """Every action at a multiple of 1/2 wear. The budgets are such multiples, so these suffice."""
    between = [
        (left.wear + Fraction(k, 2), left.reward + k * (right.reward - left.reward) / steps)
        for left, right in (pairwise(request.points) if isinstance(request, Curve) else ())
        for steps in [int(2 * (right.wear - left.wear))]
        for k in range(1, steps)
    ]
    return [*request.points, *between]


def brute_force(instance):
    values = [
        max(
            sum(reward for _, reward in plan)
            for plan in product(*map(half_steps, instance.requests[:rounds]))
            if sum(wear for wear, _ in plan) <= instance.problem.budget
        )
        for rounds in range(1, instance.problem.horizon + 1)
    ]
    return max(values), values[-1]


def test_small_instances_match_brute_force_in_fractions_and_in_floats():
    for seed in range(150):
        instance = random_instance(seed, 1 + seed % 4)
        expected = brute_force(instance)
        assert optimum(instance) == (*expected, "exact", 0)
        assert optimum(instance.convert(float))[:2] == pytest.approx(expected)


def by_table(instance):
    """The textbook table of the best reward for each whole wear, which prunes nothing."""
    best, values = {0: 0}, []
    for request in instance.requests:
        grown = {}
        for (spent, earned), (wear, reward) in product(best.items(), whole_steps(request)):
            if spent + wear <= instance.problem.budget.numerator:
                grown[spent + wear] = max(grown.get(spent + wear, 0), earned + reward)
        best = grown
        values.append(max(best.values()))
    return max(values), values[-1]


def whole_steps(request):
    wears = range(int(request.points[0].wear), int(request.points[-1].wear) + 1)
    points = map(request._at, wears[:-1]) if isinstance(request, Curve) else request.points
    steps = [(int(wear), reward) for wear, reward in (*points, request.points[-1])]
    return [(wear, int(reward) if reward % 1 == 0 else reward) for wear, reward in steps]


REWARDS = {
    "unrelated": lambda rng, wear: rng.randint(0, 40),
    "nearly equal rates": lambda rng, wear: 1000 * wear + rng.randint(0, 3),
    "equal rates": lambda rng, wear: wear,
    "a bonus": lambda rng, wear: wear + 5 if wear > 1 else 0,
    "convex": lambda rng, wear: wear**2,
}


def hard_instance(seed, reward, kinds):
    rng = random.Random(seed)

    def request():
        wears = [1, *rng.sample(range(2, 24), rng.randint(0, 3))]
        return rng.choice(kinds)((wear, reward(rng, wear)) for wear in wears)

    pool = [request() for _ in range(rng.choice([2, 4, 30]))]
    rounds = rng.randint(2, 8 if Curve in kinds else 24)
    return Instance(rng.choices(pool, k=rounds), rounds + rng.randint(0, 7 * rounds))


@pytest.mark.parametrize("kinds", [(Menu,), (Menu, Menu, Curve)])
@pytest.mark.parametrize("family", REWARDS)
def test_pruning_loses_no_plan(family, kinds):
    for seed in range(20 if Curve in kinds else 50):
        instance = hard_instance(seed, REWARDS[family], kinds)
        expected = by_table(instance)
        assert optimum(instance) == (*expected, "exact", 0)
        assert optimum(instance.convert(float))[:2] == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("family", REWARDS)
def test_bundling_equal_rounds_loses_no_plan(family):
    for seed in range(8):
        rng = random.Random(seed)
        kinds = hard_instance(seed, REWARDS[family], (Menu, Menu, Menu, Curve)).requests[:3]
        instance = Instance(rng.choices(kinds, [8, 2, 1][: len(kinds)], k=50), rng.randint(60, 250))
        assert optimum(instance)[:2] == by_table(instance)


def test_counting_rounds_bounds_the_optimum_and_can_beat_the_relaxation():
    tighter = 0
    for seed, reward in product(range(25), REWARDS.values()):
        instance = hard_instance(seed, reward, [Menu])
        rounds = [Choices([tuple(map(int, p)) for p in r.points], False) for r in instance.requests]
        budget = int(instance.problem.budget)
        core = Core(rounds, steepest_first(rounds), dict.fromkeys(range(len(rounds)), 1), budget)
        ceiling = counted_ceiling(core)
        assert core.reward + ceiling >= by_table(instance)[1]
        tighter += ceiling < core.ceiling
    assert tighter > 5


def test_200_menus_with_nearly_equal_rates_take_little_work(monkeypatch):
    monkeypatch.setattr(offline, "MAX_WORK", 200_000)
    rng = random.Random(0)
    menus = [priced(rng, 3, 1, 1.01) for _ in range(200)]
    assert optimum(Instance(menus, 600)).status == "exact"


def test_thousands_of_rounds_of_a_few_kinds_take_little_work(monkeypatch):
    monkeypatch.setattr(offline, "MAX_WORK", 500_000)
    rng = random.Random(1)
    kinds = [priced(rng, 2, 0, 1) for _ in range(4)]
    assert optimum(Instance(rng.choices(kinds, k=2000), 6000)).status == "exact"


def test_the_milp_matches_the_exact_search_and_the_relaxation_brackets_it(monkeypatch):
    instances = [random_instance(seed, 12) for seed in range(25)]
    instances += [Instance([r for r in i.requests[:3] for _ in range(4)], 21) for i in instances]
    expected = list(map(optimum, instances))
    monkeypatch.setattr(offline, "MAX_WORK", 0)
    statuses = set()
    for instance, best in zip(instances, expected, strict=True):
        rough, solved = optimum(instance), milp.solve_optimum(instance)
        assert rough.retiring <= best.retiring <= rough.retiring + rough.gap
        assert rough.full_horizon <= best.full_horizon <= rough.full_horizon + rough.gap
        assert (solved.retiring, solved.full_horizon, solved.gap) == (*best[:2], 0)
        statuses.add((rough.status, solved.status))
    assert statuses == {("exact", "exact"), ("bounded", "optimal")}


def test_a_solver_out_of_time_says_so_and_its_gap_still_brackets(monkeypatch):
    instance = random_instance(1, 150, [Menu])
    best = optimum(instance)
    monkeypatch.setattr(offline, "MAX_WORK", 0)
    hurried = milp.solve_optimum(instance, seconds=0)
    assert (best.status, hurried.status) == ("exact", "time limit")
    assert hurried.retiring <= best.retiring <= hurried.retiring + hurried.gap


def concave_instance(seed, rounds):
    rng = random.Random(seed)
    requests = []
    for _ in range(rounds):
        idle, (low, high) = rng.random() / 10, sorted((rng.random(), rng.random()))
        requests.append(Curve([(1.0, idle), (2.0, idle + high), (3.5, idle + high + 1.5 * low)]))
    return Instance(requests, rounds * rng.uniform(1.1, 2.5))


@pytest.mark.parametrize("seed", range(3))
def test_concave_curves_match_a_linear_program(seed):
    instance = concave_instance(seed, 12)
    values = []
    for rounds in range(1, 13):
        wear, reward = cp.Variable(rounds, bounds=[1, 3.5]), cp.Variable(rounds)
        budget = cp.sum(wear) <= instance.problem.budget
        lines = [
            reward[t] <= a.reward + (wear[t] - a.wear) * (b.reward - a.reward) / (b.wear - a.wear)
            for t in range(rounds)
            for a, b in pairwise(instance.requests[t].points)
        ]
        values.append(cp.Problem(cp.Maximize(cp.sum(reward)), [budget, *lines]).solve(cp.HIGHS))
    assert optimum(instance)[:3] == (pytest.approx(max(values)), pytest.approx(values[-1]), "exact")
    assert optimal_multiplier(instance) == pytest.approx(budget.dual_value)
    assert dual_function(instance, optimal_multiplier(instance)) == pytest.approx(values[-1])


def test_the_dual_function_does_not_bound_the_retiring_optimum():
    instance = Instance([Menu([(1, 0), (3, 1)])] * 6, 12)
    assert optimum(instance)[:2] == (4, 3)
    assert dual_function(instance, optimal_multiplier(instance)) == 3


class Quadratic:
    """A smooth plug-in: wear 1 + x and reward 2x - x^2, for x in [0, 1]."""

    def respond(self, multiplier, remaining):
        x = max(0, min(1 - multiplier / 2, remaining - 1))
        return Action(1 + x, 2 * x - x * x)


def test_a_smooth_plug_in_is_bracketed_closely():
    best = optimum(Instance([Quadratic()] * 3, 4.0, bounds=Bounds(1, 2, 1, 0, 1)))
    assert best.full_horizon <= 5 / 3 <= best.full_horizon + best.gap
    assert best.retiring == pytest.approx(2)
    assert best.gap < 0.01


def test_an_unaffordable_prize_does_not_drown_the_milp(monkeypatch):
    plain = random_instance(5, 40, [Menu])
    prize = Menu([*plain.requests[0].points, (10**4, 10**12)])
    instance = Instance([prize, *plain.requests[1:]], plain.problem.budget)
    expected = optimum(plain)
    monkeypatch.setattr(offline, "MAX_WORK", 0)
    assert milp.solve_optimum(instance) == (*expected[:2], "optimal", 0)


def test_a_plug_in_that_answers_in_floats_makes_the_instance_inexact():
    class Rough:
        def respond(self, multiplier, remaining):
            return Action(1, 0.5)

    assert not Instance([Rough()], 4, bounds=Bounds(1, 2, 1, 0, 1)).is_exact
