"""What the proofs assume of a round, and leave to prose, is what real rounds do."""

import random
from collections import Counter
from fractions import Fraction
from itertools import product

import pytest
import z3

from proofs_check.smt.consistency import consistency, guard_persists
from proofs_check.smt.printed_guard import TrimmedGuard, printed_endgame
from proofs_check.smt.solvers import parse, solve
from proofs_check.smt.symbols import preferred, rate_bounds, reward_bounds, wear_bounds
from reference import (
    Action,
    Advice,
    Augmented,
    Bounds,
    Curve,
    InputError,
    Instance,
    Menu,
    PaperGuard,
    Position,
    Settings,
    SoundGuard,
    run,
)
from reference.guards import State

EPSILON = Fraction(1, 2)


def true(*conditions):
    return z3.is_true(z3.simplify(z3.And(*conditions)))


def random_instance(rng, kind, rate_min):
    def request():
        wears = [1, *rng.sample([2, 3], rng.randint(0, 2))] if kind is Menu else [1, 2, 3]
        return kind((wear, wear * rng.randint(rate_min, 4)) for wear in wears)

    horizon = rng.randint(2, 6)
    return Instance(
        [request() for _ in range(horizon)],
        Fraction(rng.randint(2 * horizon, 6 * horizon), 2),
        bounds=Bounds(1, 3, 12, rate_min, 4),
        advice=[rng.choice([0, 2, 9]) for _ in range(horizon)],
    )


def modes_of_a_checked_run(instance, guard_type, latched, mu1):
    budget, horizon, bounds = instance.problem
    trace = run(instance, Augmented, Settings(mu1=mu1, mu_max=9, epsilon=EPSILON, guard=guard_type))
    guard = guard_type(instance.problem, EPSILON)
    state, endgame = State(Position(horizon, budget, budget), 0, 0), None
    for request, step in zip(instance.requests, trace.steps, strict=True):
        remaining, advised = state.position.remaining, step.note.advice.action
        begun = [name for name, holds in guard.endgames(state.position).items() if holds]
        endgame = endgame or min(begun, default=None)
        if bounds.retired(remaining):
            assert step.action == (0, 0)
        elif endgame:
            assert (step.note.mode, step.action) == (endgame, request.respond(0, remaining))
        elif step.note.mode == "no-blend":
            assert step.action == guard.fallback(request, state, advised, step.action)
        state = state.after(step.action, advised)
        assert (state.position.remaining, state.earned) == (step.remaining, step.earned)
        assert step.remaining >= 0
        assert true(latched(guard, endgame, state)) if endgame else guard.holds(state)
        yield step.note.mode


@pytest.mark.parametrize(
    ("guard", "latched", "kind", "rate_min", "endgames"),
    [
        (SoundGuard, guard_persists, Menu, 1, {"17a", "17d"}),
        (PaperGuard, printed_endgame, Menu, 0, {"17a", "17b", "17c", "17d"}),
        (TrimmedGuard, printed_endgame, Curve, 1, {"17a", "17b", "17c", "17d"}),
    ],
)
def test_algorithm_2_moves_as_the_proof_says(guard, latched, kind, rate_min, endgames):
    rng, seen = random.Random(0), Counter()
    for _ in range(300):
        instance = random_instance(rng, kind, rate_min)
        seen.update(modes_of_a_checked_run(instance, guard, latched, rng.choice([0, 2, 9])))
    assert set(seen) >= {"blend", "retired", *endgames}


def test_every_case_of_the_sound_guards_step_can_happen():
    (step,) = (obligation for obligation in consistency(SoundGuard) if obligation.name == "step")
    for script in step._replace(goal=False).scripts().values():
        assert solve(parse(script)).status == "sat"


@pytest.mark.parametrize("kind", [Menu, Curve])
def test_real_responses_are_preferred_to_every_affordable_point(kind):
    rng = random.Random(0)
    for _ in range(100):
        request = kind((wear, rng.randint(0, 4)) for wear in range(1, 5))
        multiplier, remaining = Fraction(rng.randint(0, 4), 2), Fraction(rng.randint(2, 9), 2)
        response = request.respond(multiplier, remaining)
        rivals = [point for point in request.points if point.wear <= remaining]
        assert response.wear <= remaining
        assert true(*(preferred(response, rival, multiplier) for rival in rivals))


def test_the_hypotheses_admit_exactly_the_actions_that_an_instance_may_hold():
    bounds = Bounds(2, 4, 7, 1, 2)
    for action in map(Action._make, product(range(1, 6), range(-1, 10))):
        facts = [fact(bounds, action) for fact in (wear_bounds, reward_bounds, rate_bounds)]
        if true(*(condition for fact in facts for condition in fact.values())):
            bounds.check(action)
        else:
            with pytest.raises(InputError):
                bounds.check(action)


def test_the_full_range_claim_is_false_when_hi_is_below_twice_lo():
    instance = Instance([Curve([(2, 2), ("13/5", 4), (3, "89/20")])] * 2, "9/2", advice=0)
    settings = Settings(mu1=2, mu_max=2, epsilon=Fraction(1, 10), guard=TrimmedGuard)
    assert run(instance, Augmented, settings).reward == 4
    assert run(instance, Advice, settings).reward == Fraction(89, 20) > 4 * (1 + settings.epsilon)
