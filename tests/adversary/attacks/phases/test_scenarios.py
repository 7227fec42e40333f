"""The search's floats, against the exact replay."""

from fractions import Fraction as F
from random import Random

import pytest

from adversary.attacks.aiming import aim_at
from adversary.attacks.finalists import replay_trial
from adversary.attacks.phases.evaluation import evaluate
from adversary.attacks.phases.families import ACCEPTED, REFUSED, RICHEST, random_scenario
from adversary.attacks.phases.flips import Bracket
from adversary.attacks.phases.scenario import Phase, Scenario
from benchmarks.rivals import Threshold
from reference import Bounds, Greedy, Hedged, Problem, Robust, Settings

PROBLEM = Problem(F(71, 3), 10, Bounds(F(1, 3), 4, 10, F(2, 3), 4))


def target_of(policy, requests="any"):
    return aim_at(policy, PROBLEM, Settings(), "gap", F(1), True, requests=requests)


@pytest.mark.parametrize("policy", [Robust, Threshold, Hedged])
@pytest.mark.parametrize("requests", ["any", "concave"])
def test_floats_promise_no_more_than_rationals_give(policy, requests):
    target, random = target_of(policy, requests), Random(0)
    for _ in range(8):
        trial = evaluate(target, random_scenario(target, random))
        case = replay_trial(target, trial)
        assert trial.reward == pytest.approx(case.reward)
        assert 0.85 * case.benchmark <= trial.benchmark <= case.benchmark + 1e-6


@pytest.mark.parametrize(("offer", "wear"), [(ACCEPTED, 4), (REFUSED, F(1, 3))])
def test_an_offer_lies_just_on_its_side_of_the_flip(offer, wear):
    target = target_of(Robust)
    trace = replay_trial(target, evaluate(target, Scenario((Phase(10, (offer,)),)))).trace
    idle, heavy = trace.instance.requests[0].points
    slope = (heavy.reward - idle.reward) / (heavy.wear - idle.wear)
    assert trace.steps[0].wear == wear
    assert slope == pytest.approx(trace.steps[0].multiplier, rel=1e-6)


def test_a_phase_strands_just_too_little_for_the_next_offer():
    target = target_of(Greedy)
    phases = Phase(10, (RICHEST,), leaves=0, strands=True), Phase(10, (RICHEST,))
    trial = evaluate(target, Scenario(phases))
    steps = replay_trial(target, trial).trace.steps
    assert 3.999 < steps[trial.lengths[0] - 1].remaining < 4


@pytest.mark.parametrize("near", [None, 0.1, 7.3, 50])
@pytest.mark.parametrize(("flip", "ends"), [(7.25, (7.25, 7.25)), (0, (None, 1)), (99, (9, None))])
def test_a_bracket_closes_from_any_guess(near, flip, ends):
    bracket = Bracket(lambda x: x > flip, lambda x, _: x, 1, 9)
    bracket.close(near)
    assert (bracket.below, bracket.above) == pytest.approx(ends, abs=1e-4)
