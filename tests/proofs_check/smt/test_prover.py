"""The prover says `proved` only of what it proved."""

import pickle
import re
from fractions import Fraction

import pytest
import z3

from proofs_check.claim import Effort, Verdict
from proofs_check.smt import Obligation, multiplier, prove, prover, solvers
from proofs_check.smt.symbols import reals

x, y = reals("x y")
SQUARE = Obligation("square", {"x > 1": x > 1, "y > 0": y > 0}, x * x > x)


def check(*obligations, **effort):
    return prove(obligations, Effort(**effort))


def test_a_true_obligation_is_proved_with_its_needed_hypotheses_and_a_model():
    evidence = check(SQUARE)
    needed, spare = evidence.details
    assert evidence.verdict is Verdict.PROVED
    assert needed.endswith(': "x > 1" (square).')
    assert spare.endswith('can be dropped: "y > 0".')
    value = Fraction(re.search(r'; Without "x > 1".* x=([^,]+)', evidence.smtlib["square"])[1])
    assert value * value <= value
    assert pickle.loads(pickle.dumps(evidence)) == evidence


def test_a_false_obligation_is_unknown_with_its_counter_model():
    evidence = check(SQUARE, Obligation("false", {"x = 1/2": 2 * x == 1}, x * x > x))
    assert evidence.verdict is Verdict.UNKNOWN
    assert evidence.summary == "1 of 2 obligations closed"
    assert evidence.details == ("false fails at x=1/2.",)


def test_contradictory_hypotheses_prove_nothing():
    evidence = check(Obligation("empty", {"x > 1": x > 1, "x*x < 1": x * x < 1}, y > 0))
    assert evidence.verdict is Verdict.UNKNOWN
    assert "contradict" in evidence.details[0]


def test_a_divisor_must_be_shown_not_to_be_zero():
    assert check(Obligation("ratio", {}, y / x == y / x)).verdict is Verdict.UNKNOWN
    assert check(Obligation("ratio", {"x > 0": x > 0}, y / x == y / x)).verdict is Verdict.PROVED


@pytest.mark.parametrize(("hole", "case"), [(-1, "negative"), (0, "small"), (2, "rest")])
def test_cases_leave_nothing_out(hole, case):
    evidence = check(Obligation("split", {}, x != hole, {"negative": x < 0, "small": x < 1}))
    assert evidence.details == (f"split-{case} fails at x={hole}.",)


def test_running_out_of_steps_is_not_a_pass(monkeypatch):
    monkeypatch.setattr(prover, "solve", lambda assertions: solvers.solve(assertions, [10]))
    evidence = check(*multiplier.lemma_1())
    assert evidence.verdict is Verdict.UNKNOWN
    assert "dual-update is undecided within Z3's step limit." in evidence.details


@pytest.mark.parametrize("obligations", [(), (SQUARE, SQUARE)])
def test_obligations_must_exist_and_have_their_own_names(obligations):
    with pytest.raises(ValueError, match="obligation"):
        check(*obligations)


def test_exported_scripts_are_unsatisfiable_and_do_not_depend_on_earlier_work():
    first = check(*multiplier.lemma_1())
    for script in first.smtlib.values():
        solver = z3.Tactic("qfnra-nlsat", z3.Context()).solver()
        solver.from_string(script)
        assert solver.check() == z3.unsat
    check(*multiplier.path_length())
    assert check(*multiplier.lemma_1()) == first


def test_cvc5_reads_the_scripts_and_can_disagree(monkeypatch):
    pytest.importorskip("cvc5")
    monkeypatch.setattr(solvers, "CVC5_SECONDS", 60)
    assert check(SQUARE, thorough=True).details[-1].startswith("cvc5 closed 1 of 1 scripts")
    assert solvers.ask_cvc5(Obligation("false", {}, x > 0).scripts()["false"]) == "sat"


@pytest.mark.parametrize(("reply", "verdict"), [("sat", "unknown"), ("unknown", "proved")])
def test_only_a_dispute_by_cvc5_changes_the_verdict(monkeypatch, reply, verdict):
    monkeypatch.setattr(prover, "find_spec", lambda _: True)
    monkeypatch.setattr(prover, "ask_cvc5", lambda _: reply)
    evidence = check(SQUARE, thorough=True)
    assert evidence.verdict == verdict
    assert evidence.details[-1].endswith(f"It left square ({reply}).")


def test_cvc5_is_optional(monkeypatch):
    monkeypatch.setattr(prover, "find_spec", lambda _: None)
    evidence = check(SQUARE, thorough=True)
    assert evidence.verdict is Verdict.PROVED
    assert "[cvc5]" in evidence.details[-1]
