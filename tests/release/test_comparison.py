"""The comparison fails on planted breaks, and passes planted additions."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import reference
from tests.release import command_line, facts, library

RELEASE = Path(__file__).parent / "9fea729"
FILES = RELEASE / "files"


def broken(title, heading, current):
    released = facts.read(RELEASE / f"{title}.txt")[heading]
    return [sentence.partition(":")[0] for sentence in facts.breaks(released, current)]


def broken_in_reference():
    return broken("python", "reference", library.exported("reference"))


def test_a_removed_name(monkeypatch):
    monkeypatch.setattr(reference, "__all__", [n for n in reference.__all__ if n != "optimum"])
    assert broken_in_reference() == ["reference.optimum"]


def test_a_renamed_parameter(monkeypatch):
    monkeypatch.setattr(reference, "run", lambda instance, factory, settings=None: None)
    assert broken_in_reference() == ["reference.run"]


def test_a_removed_method(monkeypatch):
    monkeypatch.delattr(reference.Bounds, "retired")
    assert broken_in_reference() == ["reference.Bounds.retired"]


def test_a_new_abstract_method(monkeypatch):
    library.exported("reference")  # builds the samples while that is still possible
    monkeypatch.setattr(reference.Guard, "__abstractmethods__", frozenset({"required", "more"}))
    assert broken_in_reference() == ["reference.Guard"]


def test_a_new_name_and_a_moved_function_with_a_new_option_pass(monkeypatch):
    monkeypatch.setattr(reference, "run", lambda instance, policy, settings=None, more=1: None)
    monkeypatch.setattr(reference, "more", replace, raising=False)
    monkeypatch.setattr(reference, "__all__", [*reference.__all__, "more"])
    assert broken_in_reference() == []


def test_a_dropped_flag(monkeypatch):
    command = command_line.commands(FILES)["run"]
    monkeypatch.setattr(command, "params", [p for p in command.params if "--eta" not in p.opts])
    assert set(broken("flags", "run", command_line.flags("run", command))) == {"run --eta"}


def test_a_dropped_key_fails_and_a_new_one_passes():
    line = "run instance.json --json"
    result = command_line.call(line, FILES)
    document = json.loads(result.out) | {"more": 1}
    del document["optimum"]["gap"]
    current = command_line.outputs(result._replace(out=json.dumps(document)))
    assert broken("commands", line, current) == [".optimum.gap"]


@pytest.mark.parametrize(
    ("aspect", "old", "kept", "breaking"),
    [
        ("call", "(a, b=1)", "(a=0, b=1, c=2, *, d=3)", "(a, b=2)"),
        ("call", "(a, b)", "(a, b, *more)", "(b, a)"),
        ("call", "(a, b=1)", "(a, b=1, **more)", "(a, *, b=1)"),
        ("call", "(a, b=1)", "(a, b=1, c=2)", "(a, c=2, b=1)"),
        ("call", "(*, a=1, b=2)", "(b=2, *, a=1)", "(*, a=1, b=2, c)"),
        ("call", "(a=1)", "(a=1)", "(a)"),
        ("unpacks to", "a, b", "a, b", "a, b, c"),
        ("fields", "a, b", "a, c, b", "b, a"),
        ("columns", "a, b", "a, b, c", "a"),
        ("requires", "--rho", "none", "--more, --rho"),
        ("choices", "a, b", "a, b, c", "a, c"),
        ("default", "sound", "sound", "paper"),
        ("least", "1", "0", "2"),
        ("most", "10", "11", "9"),
        ("type", "number", "integer", "null, number"),
        ("type", "integer, null", "integer", "number"),
        ("value", "[0.3, 0]", "[0.30000000000000004, 0.0]", "[0.30001, 0]"),
        ("value", "true", "true", "1.5"),
        ("verdict", "supported", "proved", "refuted"),
    ],
)
def test_each_rule(aspect, old, kept, breaking):
    key = "exact-guard", aspect
    assert not facts.breaks({key: old}, {key: kept})
    assert facts.breaks({key: old}, {key: breaking})


def test_other_claims_keep_their_verdicts():
    key = "remark-1", "verdict"
    assert facts.breaks({key: "supported"}, {key: "proved"})
