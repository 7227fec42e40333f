import random
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

from adversary.game import ExactGuard, Game, compare, punish
from adversary.game.strategies import opening
from proofs_check import monitor
from proofs_check.measure.games import random_game, random_offer
from reference import (
    Action,
    Advice,
    Augmented,
    Bounds,
    Curve,
    InputError,
    Instance,
    Menu,
    Position,
    Problem,
    RefinedGuard,
    Settings,
    SoundGuard,
    run,
)
from reference.guards import State
from reference.line_5 import blends


def random_runs(guard, games):
    """Random requests, then the adversary's."""
    rng = random.Random(1)
    for _ in range(games):
        game = random_game(rng)
        for _ in range(3):
            mu1 = game.bounds.rate_max * Fraction(rng.randint(0, 3), 3)
            settings = Settings(mu1=mu1, mu_max=2 * mu1, epsilon=game.epsilon, guard=guard)
            rounds = rng.randint(1, game.problem.horizon)
            past = [random_offer(rng, game.bounds) for _ in range(rounds)]
            yield punish(game, Augmented, settings, past=past)


@pytest.mark.parametrize("guard", [ExactGuard, RefinedGuard])
def test_runs_are_consistent_in_rationals_and_in_floats(guard):
    for trace in random_runs(guard, 40):
        advice = run(trace.instance, Advice).reward
        assert (1 + trace.settings.epsilon) * trace.reward >= advice
        floats = run(trace.instance.convert(float), Augmented, trace.settings)
        assert [v for v in monitor(floats).violations if v.claim == f"{guard.name}-guard"] == []
        assert (1 + trace.settings.epsilon) * floats.reward >= advice * (1 - 1e-9)


def test_from_the_same_state_it_follows_rob_at_least_as_far_as_the_sound_guard():
    further = 0
    for trace in random_runs(ExactGuard, 60):
        problem = trace.instance.problem
        sound, state = SoundGuard(problem, trace.settings.epsilon), opening(problem)
        for request, step in zip(trace.instance.requests, trace.steps, strict=True):
            mode, robust, advice = step.note
            if mode in ("blend", "no-blend"):
                lo, left = problem.bounds.wear_min, state.position.remaining
                choices = [action for _, action in blends(request, lo, left, robust, advice)]
                nearer = choices[: choices.index(step.action)] if mode == "blend" else choices
                assert not any(sound.holds(state.after(other, advice.action)) for other in nearer)
                further += not sound.holds(state.after(step.action, advice.action))
            state = state.after(step.action, advice.action)
    assert further > 0  # the two guards do differ on these runs


def test_the_refined_guard_lies_between_the_value_and_the_sound_guard():
    problem = Problem(Fraction(14), 5, Bounds(*map(Fraction, (1, 3, 3, 0, 1))))
    game = Game(problem, Fraction(1, 2))
    refined, sound = compare(game, RefinedGuard).excess, compare(game, SoundGuard).excess
    assert all(0 <= refined[at] <= sound[at] for at in sound)
    assert {type(excess) for excess in refined.values()} == {Fraction}
    assert refined != sound  # even at l = 0, the battery's case


@pytest.mark.parametrize(
    ("guard", "position", "advised"),
    [(ExactGuard, (2, 4, 6), (3, 3)), (RefinedGuard, (5, 12, 13), (3, 3))],
)
def test_the_fallback_idles_where_copying_is_unsafe(guard, position, advised):
    problem = Problem(Fraction(13), 5, Bounds(*map(Fraction, (1, 3, 30, 0, 10))))
    guard, request = guard(problem, Fraction(1)), Menu([(1, 0), advised])
    position = Position(position[0], *map(Fraction, position[1:]))
    state, advised = State(position, 0, -guard.required(position)), request.points[1]
    assert not guard.holds(state.after(advised, advised))
    assert guard.fallback(request, state, advised, advised) == Action(1, 0)
    assert guard.holds(state.after(Action(1, 0), advised))


EXACT = Settings(guard=ExactGuard, mu1=0)


@pytest.mark.parametrize(
    ("points", "budget", "message"),
    [
        ([(1, 1), (3, 3)], "9/2", "the budget is 9/2"),
        ([(1, 1), ("3/2", 3), (3, 3)], 4, "a wear in round 1 is 3/2"),
        ([(1, 1), (1.5, 3), (3, 3)], 4, "a wear in round 1 is 1.5"),
    ],
)
def test_a_wear_with_a_fraction_is_refused_before_the_run_and_during_it(points, budget, message):
    instance = Instance([Menu(points)] * 2, budget, advice=0)
    with pytest.raises(InputError, match=message):
        ExactGuard.check(instance)
    with pytest.raises(InputError, match="whole-number"):
        run(instance, Augmented, EXACT)


def test_the_advice_is_watched_even_in_an_endgame():
    instance = Instance([Menu([(1, 1), ("3/2", 3), (3, 3)])], 3, advice=0)
    with pytest.raises(InputError, match="the advice's wear is 3/2"):
        run(instance, Augmented, EXACT)


def test_curves_with_whole_corners_are_accepted():
    instance = Instance([Curve([(1, 1), (4, 9)])] * 3, 7, advice=0)
    ExactGuard.check(instance)
    trace = run(instance, Augmented, replace(EXACT, mu1=3, mu_max=3))
    assert Fraction(11, 10) * trace.reward >= run(instance, Advice).reward


def test_the_exact_guard_loads_no_numpy():
    code = "import sys, adversary.game; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize("answer", [True, False])
def test_a_guard_that_ignores_its_own_requirement_is_not_graded(answer):
    class Fixed(RefinedGuard):
        def holds(self, state):
            return answer

    class Same(RefinedGuard):
        def holds(self, state):
            return state.surplus(self.epsilon) >= self.required(state.position)

    game = random_game(random.Random(0))
    assert compare(game, Same) == compare(game, RefinedGuard)
    with pytest.raises(InputError, match=r"Fixed\.holds departs"):
        compare(game, Fixed)
