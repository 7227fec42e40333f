import math
import random
from fractions import Fraction as F

import numpy as np
import pytest

from adversary.play.advice import advice_reward
from adversary.play.legality import offence
from adversary.play.referee import IllegalActionError, run_policy
from benchmarks.rivals import Entropic
from reference import Action, Augmented, Bounds, Curve, Greedy, Instance, Menu, Policy, Settings

BOUNDS = Bounds(1, 3, 4, 0, 2)
MENU, CURVE = Menu([(1, 0), (3, 4)]), Curve([(1, 0), (3, 4)])


class PlugIn:
    respond = staticmethod(CURVE.respond)


def deciding(rule):
    return type("Own", (Policy,), {"decide": lambda _, request, left: rule(request, left)})


@pytest.mark.parametrize(
    ("offer", "remaining", "action", "reason"),
    [
        (MENU, 3, (3, 4), None),
        (CURVE, 3, (2, 2), None),
        (PlugIn(), 3, (2, 2), None),
        (MENU, 0, (0, 0), None),
        (MENU, 3, (2, 2), "offers only (1, 0), (3, 4)"),
        (MENU, 3, (0, 0), "not on offer"),
        (MENU, 0, (1, 0), "retired"),
        (MENU, 2, (3, 4), "spent wear 3 with only 2 left"),
        (PlugIn(), 3, (2, 3), "not on offer"),
        (PlugIn(), 9, (4, 4), "not on offer"),
        (PlugIn(), 3, (2, math.nan), "not on offer"),
        (PlugIn(), 2, (3, 4), "with only 2 left"),
    ],
)
def test_the_rule(offer, remaining, action, reason):
    said = offence(offer, BOUNDS, F(remaining), Action(*action))
    assert said is None if reason is None else reason in said


def test_the_referee_names_the_round():
    with pytest.raises(IllegalActionError, match="round 2: the policy spent"):
        run_policy(Instance([MENU] * 2, 5), deciding(lambda r, _: r.points[1]), refereed=True)


def test_the_advice_is_the_noted_adviser_or_else_the_multipliers():
    def advised_by_greedy(problem, settings):
        return Augmented(problem, settings, adviser=Greedy)

    timid = Instance([MENU] * 2, 6, advice=9)
    assert advice_reward(run_policy(timid, advised_by_greedy)) == 8
    assert advice_reward(run_policy(timid, Greedy)) == 0
    assert advice_reward(run_policy(Instance([MENU], 6), Greedy)) is None


@pytest.mark.parametrize("module", [random, np.random])
def test_the_seed_fixes_global_coins_and_spares_the_callers(module):
    tossing = deciding(lambda request, _: request.points[module.random() < 0.5])
    instance = Instance([MENU] * 30, 90)
    module.seed(5)
    expected = module.random()
    module.seed(5)
    a, b, c = (run_policy(instance, tossing, Settings(seed=seed)).steps for seed in (1, 1, 2))
    assert a == b != c
    assert module.random() == expected


def softmax(request, left):
    scores = np.array([reward - wear / 2 for wear, reward in request.points])
    return request.respond(np.log1p(np.exp(scores / 0.5).mean()) / 9, left)


@pytest.mark.parametrize(
    "policy",
    [
        Entropic,
        lambda problem, settings: Augmented(problem, settings, robust=Entropic),
        deciding(softmax),
        deciding(lambda request, left: request.respond(0, min(np.sqrt(left), left))),
        deciding(lambda request, left: request.respond(0, min(math.sqrt(left), left))),
    ],
)
def test_numpy_and_math_leave_the_books_exact(policy):
    instance = Instance([CURVE, MENU] * 3, 13, advice=1)
    trace = run_policy(instance, policy, refereed=True)
    assert {type(number) for step in trace.steps for number in step[1:5]} == {F}
    assert trace.reward == pytest.approx(run_policy(instance.convert(float), policy).reward)
    assert not hasattr(F, "__array__")
