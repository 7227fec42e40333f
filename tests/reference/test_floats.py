"""Floats keep each guarantee when wears and budgets differ by about the tolerance."""

from fractions import Fraction
from functools import partial
from pathlib import Path
from random import Random

import pytest

from proofs_check import monitor
from reference import (
    POLICIES,
    Advice,
    Augmented,
    Bounds,
    Curve,
    Hedged,
    Instance,
    Menu,
    PaperGuard,
    RefinedGuard,
    Settings,
    SoundGuard,
    run,
)
from reference.budgets import deduct, larger
from tests.planting import plant
from wearproof import read_instance

pytestmark = pytest.mark.adversarial

HAIRS = [0, 0, 1e-16, 1e-13, 2e-10, 5e-10, 9e-10, 1e-9, 1.1e-9, 2e-9, 5e-9, 1e-8, 1e-7]


def near_the_tolerance(rng, kind=Menu):
    """Cheap hairs of extra wear, some heavy rounds, then a prize at about what the advice has."""
    lo, money = 10.0 ** rng.randint(-9, 6) * rng.choice([1, 3, 7]), 10.0 ** rng.randint(-9, 9)
    hi = lo * rng.choice([3, 10, 1e3, 1e8])
    prize = min(lo * rng.choice([1, 2, 3, 1e3, 1e8]), hi)

    def hair():
        return rng.choice(HAIRS) * rng.choice([lo, prize])

    rounds = []  # the heavier point, and whether the advice takes it
    for _ in range(rng.randint(1, 4)):
        heavy = rng.random() < 0.3
        rounds.append((rng.choice([hi, hi * (1 + 9e-10)]) if heavy else lo + hair(), heavy))
    spent = sum(wear if taken else lo for wear, taken in rounds)
    last = max(lo, min(prize + rng.choice([1, 1, -1]) * hair(), hi))
    points = [[(lo, 0.0), (min(wear, hi * (1 + 9e-10)), money * 1e-8)] for wear, _ in rounds]
    points.append([(lo, 0.0), (last, money)])
    requests = [kind(both if both[1][0] > lo else both[1:]) for both in points]
    advice = [0.0 if taken else 1e20 * money / lo for _, taken in rounds] + [0.0]
    bounds = Bounds(lo, hi, money, 0.0, money / lo)
    return Instance(requests, spent + prize, bounds=bounds, advice=advice)


def inconsistent(guard, robust, bisection=False):
    rng, settings = Random(1), Settings(mu1=0, guard=guard, bisection=bisection)
    for _ in range(250):
        instance = near_the_tolerance(rng, rng.choice([Menu, Curve]))
        trace = run(instance, partial(Augmented, robust=robust), settings)
        if 1.1 * trace.reward < run(instance, Advice).reward * (1 - 1e-8):
            return instance
    return None


@pytest.mark.parametrize("robust", POLICIES)
@pytest.mark.parametrize("guard", [PaperGuard, SoundGuard, RefinedGuard])
def test_algorithm_2_is_consistent(guard, robust):
    assert inconsistent(guard, POLICIES[robust], bisection=robust == "fixed") is None


def test_the_hunt_finds_a_forgiven_lead(monkeypatch):
    forgiving = "exceeds(self.reach(position), remaining, self.bounds.wear_max)"
    plant(monkeypatch, SoundGuard.outlasted, "larger(self.reach(position), remaining)", forgiving)
    assert inconsistent(SoundGuard, POLICIES["greedy"])


@pytest.mark.parametrize("robust", ["robust", "greedy"])
def test_hedged_lasts_and_keeps_its_guarantees(robust):
    rng = Random(2)
    for _ in range(400):
        instance = near_the_tolerance(rng, Curve)
        trace = run(instance, partial(Hedged, robust=POLICIES[robust]), Settings(mu1=0))
        assert trace.steps[-1].wear > 0
        assert 1.1 * trace.reward >= trace.steps[-1].note.advice.earned * (1 - 1e-8)
        assert monitor(trace)["hedged-robust"].status == "holds"


@pytest.mark.parametrize("name", POLICIES)
def test_no_policy_overdraws_by_more_than_the_tolerance(name):
    rng = Random(3)
    for _ in range(100):
        instance = near_the_tolerance(rng, rng.choice([Menu, Curve]))
        trace = run(instance, POLICIES[name], Settings(mu1=0))
        assert sum(step.wear for step in trace.steps) <= instance.problem.budget * (1 + 1.001e-9)


def test_a_lead_of_five_billionths_is_covered():
    instance = read_instance(Path(__file__).parents[1] / "cases" / "float-lead.json")
    assert run(instance.convert(float), Augmented, Settings(mu1=0)).reward == 30


def test_a_float_budget_is_the_exact_one_rounded_once():
    rng, budget, exactly = Random(4), 1000.0, Fraction(1000)
    for _ in range(500):
        wear = rng.random() * 10.0 ** rng.randint(-9, 0)
        budget, exactly = deduct(budget, wear), exactly - Fraction(wear)
        assert budget == float(exactly)
    assert larger(1e9, deduct(1e9, 1e-12))
