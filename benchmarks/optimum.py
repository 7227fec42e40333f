"""Both offline optima, beside a solver that finds the full-horizon one alone.

python benchmarks/optimum.py [menus] [curves]
"""

import sys
import time
from collections.abc import Callable
from fractions import Fraction
from random import Random

import cvxpy as cp
import numpy as np

from reference import Curve, Instance, Menu, optimum
from wearproof.views.terminal import print_table

SEEDS = range(3)
SOLVER_SECONDS = 10


def decimal(random: Random, low: float, high: float, digits: int) -> Fraction:
    return Fraction(round(random.uniform(low, high) * 10**digits), 10**digits)


def priced(random: Random, digits: int, low: float, high: float) -> Menu:
    """Idling and three heavier points, each with a rate of its own from low to high."""
    wears = [Fraction(1), *(decimal(random, 1.01, 10, digits) for _ in range(3))]
    return Menu((wear, wear * decimal(random, low, high, 9)) for wear in wears)


def one_offer(random: Random, reward: Callable[[Fraction], Fraction]) -> Menu:
    wear = decimal(random, 1.01, 10, 2)
    return Menu([(1, 0), (wear, reward(wear))])


FAMILIES: dict[str, Callable[[Random], Menu]] = {
    "rates from 1 to 8": lambda random: priced(random, 3, 1, 8),
    "rates within 1%": lambda random: priced(random, 3, 1, 1.01),
    "rates within 0.01%": lambda random: priced(random, 6, 1, 1.0001),
    "rates within 0.0001%": lambda random: priced(random, 4, 1, 1.000001),
    "equal rates": lambda random: priced(random, 6, 1, 1),
    "one offer, reward = wear + 1": lambda random: one_offer(random, lambda wear: wear + 1),
    "one offer, reward = wear squared": lambda random: one_offer(random, lambda wear: wear**2),
    "five kinds of menu": lambda random: priced(Random(random.randrange(5)), 3, 1, 1.1),
}


def compare_menus(family: str) -> list[str]:
    """200 menus in rationals, at a budget of 3 a round. Of HiGHS, only its own solve is timed."""
    ours, theirs, unfinished = [], [], 0
    for seed in SEEDS:
        random = Random(seed)
        menus = [FAMILIES[family](random) for _ in range(200)]
        instance = Instance(menus, 600 + decimal(random, 0, 1, 3))
        start = time.process_time()
        best = optimum(instance)
        ours.append(time.process_time() - start)
        assert best.status == "exact"
        wear, reward = np.array([menu.points for menu in menus], dtype=float).transpose(2, 0, 1)
        chosen = cp.Variable(wear.shape, boolean=True)
        spent, earned = cp.sum(cp.multiply(wear, chosen)), cp.sum(cp.multiply(reward, chosen))
        rules = [cp.sum(chosen, axis=1) == 1, spent <= float(instance.problem.budget)]
        problem = cp.Problem(cp.Maximize(earned), rules)
        data, chain, inverse = problem.get_problem_data(cp.HIGHS)
        options = {"mip_rel_gap": 0, "time_limit": SOLVER_SECONDS, "threads": 1}
        start = time.process_time()
        solution = chain.solve_via_data(problem, data, solver_opts=options)
        theirs.append(time.process_time() - start)
        problem.unpack_results(solution, chain, inverse)
        unfinished += problem.status != cp.OPTIMAL
        if problem.status == cp.OPTIMAL:
            np.testing.assert_allclose(float(best.full_horizon), problem.value, rtol=1e-7)
    ratio = sum(ours) / sum(theirs)
    return [family, f"{max(ours):.3f}", f"{max(theirs):.2f}", str(unfinished), f"{ratio:.3f}"]


def compare_curves(horizon: int) -> list[str]:
    """Each round has three segments of width 1, above a calendar wear of 1. rho is 2."""
    slopes = -np.sort(-np.random.default_rng(0).random((horizon, 3)))
    curves = (Curve(zip((1, 2, 3, 4), (0, *row), strict=True)) for row in slopes.cumsum(1).tolist())
    instance = Instance(curves, 2.0 * horizon)
    start = time.process_time()
    best = optimum(instance)
    ours = time.process_time() - start
    used = cp.Variable(slopes.size, bounds=[0, 1])
    problem = cp.Problem(cp.Maximize(slopes.ravel() @ used), [cp.sum(used) <= horizon])
    start = time.process_time()
    value = problem.solve(cp.CLARABEL)
    theirs = time.process_time() - start
    np.testing.assert_allclose(float(best.full_horizon), value, rtol=1e-6)
    return [f"{horizon:,}", f"{ours:.2f}", f"{theirs:.2f}", f"{ours / theirs:.2f}"]


if __name__ == "__main__":
    parts = sys.argv[1:] or ["menus", "curves"]
    if "menus" in parts:
        heads = ["200 menus", "ours, worst CPU s", "HiGHS, worst", "unfinished", "ratio of totals"]
        print_table(heads, [compare_menus(family) for family in FAMILIES], align="lrrrr")
    if "curves" in parts:
        rows = [compare_curves(horizon) for horizon in (10_000, 100_000)]
        print_table(["T", "ours, CPU s", "CVXPY, CPU s", "ratio"], rows, align="rrrr")
