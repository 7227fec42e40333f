"""The search's arithmetic, against the exact replay."""

from fractions import Fraction as F
from random import Random

import pytest

from adversary.attacks.aiming import aim_at
from adversary.attacks.scripts.evaluation import evaluate, replay
from adversary.attacks.scripts.families import random_phases
from adversary.attacks.scripts.mutation import mutated
from adversary.attacks.scripts.script import lengthened
from reference import POLICIES, Augmented, Bounds, PaperGuard, Problem, Settings, SoundGuard

BOUNDS = [Bounds(1, 4, 3, 0, 3), Bounds(1, 3, 10, F(2, 3), 4), Bounds(2, 2, 1, 0, 1)]


def agree(target, size):
    random = Random(0)
    scripts = [mutated(random_phases(target, random), target, random) for _ in range(size)]
    together = evaluate(target, scripts)
    alone = [evaluate(target, [script])[0].value for script in scripts]
    assert [candidate.value for candidate in together] == pytest.approx(alone)
    assert [float(replay(target, c).value) for c in together] == pytest.approx(alone, abs=1e-9)


@pytest.mark.parametrize("name", [name for name in POLICIES if name != "augmented"])
@pytest.mark.parametrize("bounds", BOUNDS)
@pytest.mark.parametrize("retiring", [True, False])
def test_arrays_floats_and_rationals_give_one_gap(name, bounds, retiring):
    settings = Settings(eta=F(1, 7))
    agree(aim_at(POLICIES[name], Problem(33, 15, bounds), settings, "gap", F(2), retiring), 10)


@pytest.mark.parametrize("guard", [PaperGuard, SoundGuard])
@pytest.mark.parametrize("bounds", BOUNDS)
@pytest.mark.parametrize("bisection", [False, True])
def test_algorithm_2_without_branches_is_algorithm_2(guard, bounds, bisection):
    settings = Settings(epsilon=F(1, 2), guard=guard, bisection=bisection)
    agree(aim_at(Augmented, Problem(21, 10, bounds), settings, "consistency", F(1), True), 40)


def test_a_lengthened_script_keeps_its_ends():
    target = aim_at(Augmented, Problem(60, 30, BOUNDS[0]), Settings(), "gap", F(1), True)
    script = random_phases(target, Random(3))
    slow, padded = (longer.genes for longer in lengthened(script, 300))
    assert (slow[:, ::10] == script.genes).all()
    assert (padded[:, :10] == script.genes[:, :10]).all()
    assert (padded[:, -10:] == script.genes[:, -10:]).all()
