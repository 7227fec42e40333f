"""The solver's answers, checked without the solver."""

import math
from fractions import Fraction as F
from itertools import product

import pytest

from adversary.attacks.aiming import aim_at
from adversary.attacks.allowance import Allowance
from adversary.attacks.scripts import lp_polish, milp_bound
from adversary.attacks.scripts.evaluation import evaluate, replay
from adversary.attacks.scripts.evolution import evolve
from adversary.attacks.scripts.families import families
from reference import (
    POLICIES,
    Augmented,
    Bounds,
    Instance,
    Menu,
    PaperGuard,
    Problem,
    Robust,
    Settings,
    updates,
)

pytestmark = pytest.mark.adversarial

UNLIMITED = Allowance(math.inf, math.inf)
PLAIN = Settings(mu1=F(1, 7), eta=F(1, 9))
TINY = F(1, 10**8)


def target_of(name, settings=PLAIN, bounds=(1, 3, 1, 0, 1), budget=5, goal="gap", retiring=True):
    problem = Problem(budget, 3, Bounds(*bounds))
    return aim_at(POLICIES[name], problem, settings, goal, F(3, 2), retiring)


def solved(target, allowance=UNLIMITED):
    [start] = evaluate(target, [next(families(target))])
    return start, milp_bound.solve_for_bound(target, target.ranges.heaviest, start, allowance)


def brute_force(target):
    """Every instance on a grid, which holds the ties at a multiplier of zero."""
    budget, horizon, bounds = target.problem
    lo, wear = bounds.wear_min, target.ranges.heaviest
    least, most = target.ranges.rewards(wear)
    others = [[], [(wear, least)], [(wear, (3 * least + most) / 4)], [(wear, most)]]
    menus = [Menu([(lo, idle), *other]) for idle in target.ranges.rewards(lo) for other in others]
    advice = [0, target.ranges.prohibitive(wear)] if target.advised else [None]
    return max(
        target.replay(Instance(requests, budget, bounds=bounds, advice=hint), "").value
        for requests in product(menus, repeat=horizon)
        for hint in advice
    )


@pytest.mark.parametrize(
    "target",
    [
        target_of("robust"),
        target_of("robust", Settings(eta=F(1, 9), window=2), budget=6, retiring=False),
        target_of("robust", Settings(eta=TINY / 9), (1, 3, TINY, TINY / 7, TINY)),
        target_of("mirror-descent", budget=F(13, 2)),
        target_of("average-of-ratios"),
        target_of("augmented", Settings(), (1, 3, 12, 1, 4), goal="consistency"),
        target_of(
            "augmented",
            Settings(epsilon=F(1, 2), guard=PaperGuard),
            (1, 2, 4, 1, 2),
            F(9, 2),  # the worst case offers only idling in a round that ROB prices high
            "consistency",
        ),
    ],
    ids=["robust", "window", "units", "mirror-descent", "ratios", "sound", "paper"],
)
def test_the_bound_is_above_brute_force_and_is_reached(target):
    start, (candidates, bound, finished) = solved(target)
    brute = brute_force(target)
    reached = max(replay(target, candidate).value for candidate in (start, *candidates))
    assert finished
    assert max(brute, reached) <= bound <= reached + 1e-3 * target.problem.bounds.reward_max


def test_the_program_is_written_by_the_code_under_attack(monkeypatch):
    before = solved(target_of("mirror-descent"))[1].bound
    monkeypatch.setattr(updates, "gradient", lambda pace, action: action.wear - pace)
    broken = target_of("mirror-descent")
    after = solved(broken)[1].bound
    assert brute_force(broken) <= after < before - 0.01


def test_weights_near_the_solvers_tolerance_give_no_false_bound():
    """The default eta is 1e-8 of the multiplier here. Left in the rows, it halved the bound."""
    rate, wear = F(10**8, 3), F(8, 5)
    problem = Problem(F(9, 2), 3, Bounds(1, 2, 4 * rate, rate, 4 * rate))
    target = aim_at(Augmented, problem, Settings(mu1=0, mu_max=8 * rate / 3), "gap", F(2), True)
    menus = [Menu([(1, rate), (wear, 4 * rate)])] * 2 + [Menu([(1, rate)])]
    instance = Instance(menus, problem.budget, bounds=problem.bounds, advice=20 * rate)
    [start] = evaluate(target, [next(families(target))])
    bound = milp_bound.solve_for_bound(target, wear, start._replace(value=0), UNLIMITED).bound
    assert bound >= target.replay(instance, "").value == 10**8


def test_a_range_that_is_tiny_beside_its_size_gives_no_false_bound():
    """One cheap offer retires the policy before the last round, which pays the most."""
    problem = Problem(6, 3, Bounds(2, 3, 45 * 10**7, 0, 3 * 10**8))
    target = aim_at(POLICIES["retirement-aware"], problem, Settings(mu1=0), "gap", F(2), False)
    [start] = evaluate(target, [next(families(target))])
    bound = milp_bound.solve_for_bound(target, F(11, 5), start._replace(value=0), UNLIMITED).bound
    assert bound >= 45 * 10**7


def test_a_stopped_solver_still_bounds():
    target = target_of("robust", budget=7).lasting(8)
    _, stopped = solved(target, Allowance(math.inf, 1))
    assert not stopped.finished
    assert stopped.bound >= max(c.value for c in evolve(target, Allowance(math.inf, 1000), 0))


def test_a_solver_without_time_gives_no_false_bound():
    assert solved(target_of("robust").lasting(8), Allowance(0, math.inf))[1] == ([], None, False)


@pytest.mark.parametrize("policy", [Robust, lambda problem, settings: Robust(problem, settings)])
def test_the_lp_improves_a_long_pattern_for_any_linear_policy(policy):
    problem, settings = Problem(300, 100, Bounds(1, 11, 1, 0, 1)), Settings(eta=F(1, 500))
    target = aim_at(policy, problem, settings, "gap", F(1), True)
    [start] = evaluate(target, [next(families(target))])
    best = max(replay(target, c).value for c in lp_polish.polished(target, start, UNLIMITED))
    assert best > start.value + 0.1
