"""Every claim's verdict is computed here, and every witness is replayed from its file."""

import pytest

from proofs_check import audit, auditing
from proofs_check.registry import CLAIMS
from wearproof.files.writing import write_witness

CHECKED = {}


@pytest.fixture(autouse=True)
def each_check_runs_once(monkeypatch):
    """As in one audit, although many claims rest on the same few."""
    decide = auditing._decide

    def remembered(claim, effort):
        if claim.id not in CHECKED:
            CHECKED[claim.id] = decide(claim, effort)
        return CHECKED[claim.id]

    monkeypatch.setattr(auditing, "_decide", remembered)


@pytest.mark.adversarial
@pytest.mark.parametrize("name", CLAIMS)
def test_the_verdict_is_the_expected_one(cli, tmp_path, name):
    ((claim, evidence),) = audit([name], detailed=False)
    assert evidence.verdict == claim.expected, (evidence.summary, evidence.details)
    assert evidence.witnesses or evidence.verdict != "refuted"
    assert evidence.smtlib or evidence.verdict != "proved"
    assert evidence.cases or evidence.verdict != "supported"
    for witness in evidence.witnesses:
        write_witness(witness, tmp_path / witness.path)
        replayed = cli("replay", tmp_path / witness.path, "--json")
        assert replayed.status == 0, replayed.err
        assert name in [violation["claim"] for violation in replayed.json["violations"]]


def test_each_repair_is_a_claim_that_holds():
    repairs = [CLAIMS[claim.repair] for claim in CLAIMS.values() if claim.repair]
    assert {repair.expected for repair in repairs} == {"proved", "supported"}
