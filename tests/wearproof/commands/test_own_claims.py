"""A user's file of claims gets the audit that ours do."""

import json
import re
import shlex
import subprocess
import sys
from dataclasses import replace

import pytest

from proofs_check import audit
from wearproof import read_claims, write_audit

CLAIMS = """
from adversary import cases
from proofs_check import Claim, Evidence, by_attack, by_search
from reference import *

class Idle(Policy):
    def decide(self, request, remaining):
        return request.respond(0, self.problem.bounds.wear_min)

class Careless(SoundGuard):
    def required(self, position):
        return -10**6

def allowance(trace):
    return (1 + trace.settings.epsilon) * trace.reward - trace.steps[-1].note.advice.earned

print("a line that must not spoil the JSON")
PROBLEM = Problem(6, 3, Bounds(1, 3, 3, 0, 1))
SPENDS = Claim(
    id="lemma-1",
    statement="Idle wears more than T*lo & <b>so on</b>.",
    expected="refuted",
    check=by_search(lambda p, s: Idle(p, s), lambda t: t.wear - t.instance.problem.budget),
    repair="lasts",
)
OTHERS = [
    Claim(
        id="lasts",
        statement="Idle keeps to its budget.",
        check=by_search(Idle, lambda trace: trace.steps[-1].remaining, examples=20),
    ),
    Claim(
        id="careless",
        statement="No guard is needed.",
        expected="refuted",
        check=by_search(Augmented, allowance, cases(guard=Careless)),
    ),
    Claim(
        id="gap",
        statement="OPT <= 2*ALG + 1.",
        expected="refuted",
        check=by_attack(Idle, PROBLEM, Settings(eta=0.1), factor=2, at_most=1, evaluations=20),
    ),
    Claim(
        id="follows",
        statement="It follows.",
        rests_on=("lasts", "bisection"),
        expected="unknown",
        check=lambda effort: Evidence(
            verdict="proved", kind="proof", summary="closed", smtlib={"step": "(check-sat)"},
            invariant=("R >= n*lo", "policy.left == 3"), paths=7, trusted=("Z3",),
        ),
    ),
]
"""


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "my claims.py").write_text(CLAIMS)
    return path


def test_a_users_claims_get_a_report_whose_commands_replay(cli, file, tmp_path, monkeypatch):
    out = tmp_path / "out"
    result = cli("audit", "--claims", file, "--out", out, "--jobs", 1)
    assert result.status == 0, result.out
    assert re.search(r"lemma-1 +refuted.*Repair:\s+lasts +supported", result.out, re.DOTALL)
    assert "rests on lasts*, bisection (refuted)" in result.out
    assert "* lasts: supported." in result.out
    page = (out / "report.html").read_text()
    text = re.sub(r"base64,[^\"]*", "", page) + result.out + (out / "verdicts.tex").read_text()
    assert not re.search(r"paper|Umenberger|Algorithm \d|Theorem|<b>so on", text)
    for shown in ("<code>policy.left == 3</code>", "Paths through the code: 7", "Trusted"):
        assert shown in page
    assert (out / "smtlib" / "follows" / "step.smt2").read_text() == "(check-sat)"
    monkeypatch.chdir(out)
    commands = re.findall(r"<pre>wearproof (replay .*)</pre>", page.replace("&#39;", "'"))
    assert [cli(*shlex.split(command)).status for command in commands] == [0, 0, 0]

    careless = cli("replay", "witnesses/careless.json", "--claims", file, "--json").json
    assert {v["claim"] for v in careless["violations"]} == {"careless", "Careless-guard"}
    assert (
        cli("replay", "witnesses/careless.json", "--claims", file, "--guard", "sound").status == 1
    )
    assert cli("replay", "witnesses/gap.json").status == 2
    witness = out / "witnesses" / "gap.json"
    witness.write_text(json.dumps(json.loads(witness.read_text()) | {"budget": 7}))
    assert "another problem" in cli("replay", witness, "--claims", file).out


def test_jobs_change_neither_the_evidence_nor_the_output(cli, file):
    command = ["audit", "--claims", file, "--claim", "lemma-1", "--claim", "lasts", "--json"]
    parallel = subprocess.run(
        [sys.executable, "-m", "wearproof", *command, "--jobs", "2"],
        capture_output=True,
        check=True,
    )
    assert json.loads(parallel.stdout) == cli(*command, "--jobs", 1).json


def test_from_python_even_with_lambdas(file, tmp_path):
    claims = [replace(claim, expected=None) for claim in read_claims(file)[:2]]
    findings = list(audit(claims=claims, jobs=2))
    assert [finding.as_expected for finding in findings] == [False, True]
    write_audit(findings, tmp_path)
    assert "lemma-1 is refuted; it was expected to hold" in (tmp_path / "report.html").read_text()


def claim(name, more=""):
    return f"Claim(id={name!r}, statement='', check=print, {more})"


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("from proofs_check.registry import CLAIMS", "there are no claims"),
        (f"A = {claim('a')}; B = {claim('A')}", "two claims have the id 'A'"),
        (f"A = {claim('../a')}", "line 2: '../a' cannot be a claim's id"),
        (f"A = {claim('a', 'rests_on=chr(98)')}", "a rests on 'b', and no claim has that id"),
        (f"A = {claim('a', 'rests_on=chr(97)')}", "a rests on a"),
        (f"A = {claim('a', 'repair=chr(98)')}", "the repair 'b'"),
        (f"A = {claim('a', 'expected=True')}", "expected must be one of"),
        ("A = Claim(id='a')", "line 2: TypeError"),
        ("1 / 0", "line 2: ZeroDivisionError"),
        ("def", "line 2: SyntaxError"),
    ],
)
def test_a_bad_file_is_refused_before_any_work(cli, tmp_path, code, message):
    (path := tmp_path / "bad.py").write_text(f"from proofs_check import Claim\n{code}\n")
    result = cli("audit", "--claims", path, "--out", tmp_path / "out")
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert "bad.py" in result.err
    assert message in result.err
    assert not (tmp_path / "out").exists()
