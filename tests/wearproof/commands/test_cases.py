"""The known cases give their known results."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from reference import Robust, Settings, optimum, run
from reference.guarantees import printed_bound, printed_ratio
from reference.numbers import log_between
from wearproof import read_instance

CASES = Path(__file__).parents[2] / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text())
AUGMENTED = [name for name, case in EXPECTED.items() if "paper" in case]
ROBUST = ["units.json", "low-cap.json"]
LONG = [name for name in EXPECTED if name not in AUGMENTED + ROBUST]


def run_case(cli, name, *flags):
    return cli("run", CASES / name, *EXPECTED[name]["flags"].split(), *flags, "--json")


@pytest.mark.adversarial
@pytest.mark.parametrize("guard", ["paper", "sound"])
@pytest.mark.parametrize("name", AUGMENTED)
def test_algorithm_2_gives_the_exact_result(cli, name, guard):
    case, result = EXPECTED[name], run_case(cli, name, "--guard", guard, "--exact")
    found = result.json
    assert found["reward"] == case[guard]["reward"]
    assert found["advice_reward"] == case["advice_reward"]
    assert [step["wear"] for step in found["steps"]] == case[guard]["wears"].split()
    assert found["rounds_with_no_blend"] == case[guard]["rounds_with_no_blend"]
    broken = {violation["claim"] for violation in found["violations"]}
    inconsistent = guard == "paper" and case["shows"].startswith("proposition-1")
    assert ("proposition-1" in broken) == inconsistent
    assert guard == "paper" or not broken
    assert result.status == (1 if broken else 0)


@pytest.mark.parametrize("name", ROBUST)
def test_algorithm_1_breaks_the_printed_bound_by_the_known_amount(cli, name):
    case, found = EXPECTED[name], run_case(cli, name, "--exact").json
    assert found["reward"] == case["reward"]
    assert found["optimum"]["retiring"] == case["retiring_optimum"]
    assert found["optimum"]["status"] == "exact"
    slacks = {v["claim"]: float(Fraction(v["slack"])) for v in found["violations"]}
    assert set(slacks) <= {"theorem-1", "theorem-2"}
    bound = case["left_side"] + slacks[case["shows"][:9]]
    assert bound == pytest.approx(case["printed_bound"], rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("name", LONG)
def test_a_long_case_gives_its_exact_result(name):
    """Without the monitor, which would double the time."""
    case, instance = EXPECTED[name], read_instance(CASES / name)
    mu1, eta, mu_max = map(Fraction, case["flags"].split()[3::2])
    trace = run(instance, Robust, Settings(mu1=mu1, eta=eta, mu_max=mu_max))
    problem, best = instance.problem, optimum(instance)
    assert (str(trace.reward), str(best.retiring)) == (case["reward"], case["retiring_optimum"])
    ratio = 1 if "theorem-1" in case["shows"] else printed_ratio(problem.bounds, problem.pace)
    _, log = log_between(problem.horizon)
    bound = printed_bound(problem, trace.settings.parameters(problem), log, ratio)
    assert best.retiring - ratio * trace.reward == case["left_side"] > bound
    assert float(bound) == pytest.approx(case["printed_bound"], rel=1e-4)


def test_bisection_misses_the_second_interval(cli):
    found = run_case(cli, "two-intervals.json", "--guard", "paper", "--bisection", "--exact").json
    assert found["steps"][0]["wear"] == "1"
    assert [(v["claim"], v["round"]) for v in found["violations"]] == [("bisection", 1)]
