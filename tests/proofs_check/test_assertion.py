import runpy
from fractions import Fraction
from pathlib import Path

import pytest

from adversary import cases
from proofs_check import assert_holds
from reference import Action, Bounds, Greedy, InputError, PaperGuard, Problem, Robust, Settings, run

PACING = Path(__file__).parents[2] / "examples" / "pacing.py"


def failure(*arguments):
    with pytest.raises(AssertionError) as caught:
        assert_holds(*arguments)
    return caught.value


def pasted(error):
    names = {}
    exec(str(error)[str(error).index("from fractions") :], names)
    return names["instance"], names["settings"]


def test_the_example_is_caught_and_its_repair_passes():
    example = runpy.run_path(str(PACING))
    error = failure(example["Pacer"], example["lasts"], cases(guard=PaperGuard))
    instance, settings = pasted(error)
    slack = example["lasts"](run(instance, example["Pacer"], settings))
    assert str(error).startswith(f"lasts fails, with slack {slack}\n\nround  multiplier")
    assert instance.problem.horizon <= 3
    assert settings.guard is PaperGuard
    assert assert_holds(example["SafePacer"], example["lasts"], examples=200).cases > 100


@pytest.mark.parametrize(
    ("decide", "message"),
    [
        (lambda request, _: request.points[-1], "takes more wear than remains in round"),
        (lambda request, _: Action(0, 0), "not on offer in round 1"),
        (lambda request, _: request.points[0]._replace(reward=9), "not on offer in round 1"),
        (lambda request, _: request.points[1], "raises IndexError"),
    ],
)
def test_a_cheat_is_caught_even_where_the_claim_does_not_apply(decide, message):
    cheat = type("Cheat", (Greedy,), {"decide": staticmethod(decide)})
    error = failure(cheat, lambda _: None)
    assert message in str(error)
    assert pasted(error)[0].problem.horizon <= 2


def test_a_long_witness_is_abridged_and_can_be_pasted():
    problem = Problem(Fraction(201, 2), 50, Bounds(1, 3, 1, 0, 1))
    error = failure(Robust, lambda _: -1, cases(problem=problem, settings=Settings()))
    assert "and 20 more rounds" in str(error)
    assert pasted(error)[0].problem == problem


def test_bad_settings_are_not_blamed_on_the_policy():
    with pytest.raises(InputError, match="mu1 2 is above mu_max 1"):
        assert_holds(Robust, strategy=cases(settings=Settings(mu1=2, mu_max=1)))
