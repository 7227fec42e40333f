"""A user's file loads as itself, here and in a worker, and its errors name their place."""

import json
import operator
import random
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from adversary.workers import workers
from reference import InputError
from wearproof.files.reading import read_witness
from wearproof.files.writing import write_witness
from wearproof.plugins import blaming, guard_named, load, load_module, name_of, policy_named

POLICY = """
import random
import helper
from tools.deep import DEPTH
from reference import PricingPolicy
class P(PricingPolicy):
    @staticmethod
    def told():
        from helper import VALUE
        return helper.VALUE, VALUE, DEPTH, random.__file__
"""
GUARD = """
from reference import Guard, SoundGuard
class Nameless(Guard):
    def required(self, position):
        return -100
class Heir(SoundGuard):
    def required(self, position):
        return -100
class Raising(Guard):
    def required(self, position):
        return {}["absent"]
"""
STRANDED = Path(__file__).parents[1] / "cases" / "stranded.json"


@pytest.fixture(autouse=True)
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))

    def put(name, text):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)

    return put


def test_files_of_one_name_load_as_themselves_with_their_own_siblings(write):
    files = ["v1/policy.py", "v2/policy.py", "v.3/random.py", "v4/my.policy-2.py"]
    for number, file in enumerate(files):
        write(file, POLICY)
        write(Path(file).with_name("helper.py"), f"VALUE = {number}")
        write(Path(file).with_name("tools") / "deep.py", "from helper import VALUE as DEPTH")
    policies = [policy_named(f"{file}:P") for file in files]
    expected = [(n, n, n, random.__file__) for n in range(len(files))]
    assert [policy.told() for policy in policies] == expected
    assert [name_of(policy) for policy in policies] == [f"{file}:P" for file in files]

    with workers(jobs=2) as spread:  # each meets the last folder first, with all on its path
        assert list(spread(operator.call, [p.told for p in reversed(policies)])) == expected[::-1]


def test_a_module_in_the_current_folder_comes_before_a_standard_one(write):
    write("random.py", "def mine(): return 7")
    assert load("random:mine")() == 7
    assert load("json:dumps") is json.dumps
    assert load_module(Path("random.py")) is load_module("random")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = 1\ndef (", "bad.py, line 2: SyntaxError"),
        ("import json\njson.loads('')", "bad.py, line 2: JSONDecodeError"),
        ("import sys\n\nsys.exit(0)", "bad.py, line 3: SystemExit"),
        ("import absent_thing", "bad.py, line 1: ModuleNotFoundError"),
        ("Q = 1", "has no attribute 'P'"),
        ("P = 1", "not a class"),
        ("class P: pass", "not a subclass of reference.Policy"),
    ],
)
def test_an_error_names_its_file_and_line(write, text, message):
    write("bad.py", text)
    with pytest.raises(InputError, match=message):
        policy_named("bad.py:P")


def test_our_own_errors_are_not_blamed_on_the_user():
    with pytest.raises(KeyError), blaming("robust", "sound"):
        raise KeyError


@pytest.mark.parametrize("name", ["Nameless", "Heir"])
def test_a_users_guard_answers_for_its_own_faults(cli, write, name):
    write("mine.py", GUARD)
    done = cli("run", STRANDED, "--policy=augmented", f"--guard=mine:{name}", "--json")
    claims = {check["claim"] for check in done.json["checks"]}
    assert f"{name}-guard" in claims
    assert "proposition-1-repaired" not in claims


def test_an_error_in_a_guard_names_its_line(cli, write):
    write("mine.py", GUARD)
    done = cli("run", STRANDED, "--policy=augmented", "--guard=mine.py:Raising")
    assert done.status == 2
    assert "mine.py, line 11: KeyError" in done.err


def test_a_witness_keeps_its_seed_rob_adviser_and_guard_but_cannot_start_them(write):
    write("mine.py", GUARD + "from reference import Greedy\nclass Rob(Greedy): pass")
    stored = read_witness(STRANDED.parents[1] / "witnesses" / "thin-market.json")
    write_witness(stored, "plain.json")
    assert not {"seed", "rob", "adviser"} & set(
        json.loads(Path("plain.json").read_text())["settings"]
    )

    factory = policy_named("augmented", rob="mine:Rob", adviser="greedy")
    settings = replace(stored.settings, seed=7, guard=guard_named("mine:Heir"))
    write_witness(replace(stored, policy="augmented", factory=factory, settings=settings), "w.json")
    with pytest.raises(InputError, match=r"'mine:Rob'.*--rob"):
        read_witness("w.json")
    with pytest.raises(InputError, match=r"'mine:Heir'.*--guard"):
        read_witness("w.json", rob="mine:Rob")
    again = read_witness("w.json", rob="mine:Rob", guard="mine:Heir")
    assert (again.settings, again.factory.keywords) == (settings, factory.keywords)


def test_the_game_grades_users_guards_even_two_of_one_name(cli, write):
    write("v1/guard.py", GUARD)
    write("v2/guard.py", GUARD.replace("-100", "100"))
    names = ["v1/guard.py:Heir", "v2/guard.py:Heir", "sound"]
    done = cli("game", "--horizon=2", "--budget=4", "--json", *(f"--guard={n}" for n in names))
    assert list(done.json["guards"]) == names
    assert [tally["unsafe"] for tally in done.json["guards"].values()] == [50, 0, 0]
