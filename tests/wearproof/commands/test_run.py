"""`run` leads with what matters, explains its words, and is one call from Python."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from adversary.game import ExactGuard
from reference import Augmented, Greedy, Instance, Menu, Settings
from wearproof import checked_run
from wearproof.views.meanings import CHECKS

TESTS = Path(__file__).parents[2]
INSTANCE = TESTS.parent / "examples" / "instance.json"
THIN = TESTS / "witnesses" / "thin-market.json"


def words(outcome):
    return " ".join(outcome.out.split())


def test_the_result_comes_first_and_the_modes_are_explained(cli):
    command = ("run", INSTANCE, "--policy", "augmented", "--exact")
    text, reward = words(cli(*command)), cli(*command, "--json").json["reward"]
    assert text.startswith(f"Result augmented earns {reward} in ")
    assert "No check is violated" in text
    assert "wear is treated as free once" in text
    assert "line-5" not in text
    assert "pplicable" not in text


def test_a_violation_comes_before_all_else_and_in_words(cli):
    stored = json.loads(THIN.read_text())["settings"]
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in stored.items() if value]
    done = cli("run", THIN, *flags)
    assert (done.status, done.out.split()[0]) == (1, "VIOLATED")
    assert f"it is false that {CHECKS['consistency']}" in words(done)
    assert cli("replay", THIN).out.startswith("This witness breaks proposition-1")


def test_every_check_has_a_meaning_and_a_flag_lists_them(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    listed = words(cli("run", INSTANCE, "--checks"))
    for check in cli("run", INSTANCE, "--json").json["checks"]:
        assert f"{check['name']} {CHECKS[check['name']]}" in listed


@pytest.mark.parametrize(
    ("budget", "policy", "options", "kind"),
    [
        (4, Greedy, {}, float),
        (4.0, Greedy, {"exact": True}, Fraction),
        (10**8, Greedy, {}, Fraction),
        (4, Augmented, {"settings": Settings(guard=ExactGuard)}, Fraction),
        (4, Greedy, {"settings": Settings(guard=ExactGuard)}, float),
    ],
)
def test_python_callers_get_the_same_choice_of_arithmetic(budget, policy, options, kind):
    instance = Instance([Menu([(1, 1), (2, 5)])] * 2, budget, advice=0)
    result = checked_run(instance, policy, **options)
    assert type(result.trace.reward) is kind
    assert (result.optimum.retiring, result.advice_reward, result.report.violations) == (10, 10, ())


def test_hedged_takes_a_rob_and_an_adviser_and_shows_its_note(cli):
    command = ("run", INSTANCE, "--policy", "hedged", "--rob", "greedy", "--adviser", "fixed")
    command += ("--mu1", 100)
    found = cli(*command, "--json").json
    idling = cli("run", INSTANCE, "--policy", "fixed", "--mu1", 100, "--json").json
    assert found["advice_reward"] == idling["reward"]
    assert "capped" in [step["mode"] for step in found["steps"]]
    assert "capped: hedged takes less wear" in words(cli(*command))
