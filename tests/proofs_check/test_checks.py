"""The ready-made checks pass what is true, and nothing else."""

from dataclasses import replace

import pytest

from proofs_check import Claim, audit, by_attack, by_search, monitor
from proofs_check.claims.proposition_1 import THIN_MARKET
from proofs_check.registry import CLAIMS
from reference import (
    POLICIES,
    Action,
    Augmented,
    Bounds,
    PaperGuard,
    Policy,
    Problem,
    SoundGuard,
    run,
)

PROBLEM = THIN_MARKET.instance.problem


def decide(check):
    ((claim, evidence),) = audit(claims=[Claim(id="mine", statement="", check=check)])
    return claim, evidence


class Cheat(Policy):
    def decide(self, request, remaining):
        return Action(self.problem.bounds.wear_min, 10**9)


class Broken(Policy):
    def decide(self, request, remaining):
        return 1 / 0


def test_a_policy_that_cheats_is_refuted_whatever_the_claim():
    claim, evidence = decide(by_search(Cheat, lambda trace: 1, examples=20))
    assert (evidence.verdict, evidence.witnesses[0].claim) == ("refuted", "mine")
    assert "not on offer" in claim.replay(evidence.witnesses[0]).summary


@pytest.mark.parametrize(
    ("check", "why"),
    [
        (by_search(Broken, lambda trace: 1), "in test_checks.py, line"),
        (by_search(POLICIES["greedy"], lambda trace: None, examples=5), "empty"),
        (by_search(POLICIES["greedy"], lambda trace: False, examples=5), "slack"),
        (by_search(POLICIES["greedy"], lambda trace: float("nan"), examples=5), "slack"),
        (by_attack(Cheat, PROBLEM, evaluations=5), "not on offer"),
        (lambda effort: True, "returns Evidence"),
    ],
)
def test_a_check_that_decides_nothing_is_unknown(check, why):
    (finding,) = audit(claims=[Claim(id="mine", statement="", check=check, expected="unknown")])
    assert (finding.evidence.verdict, finding.as_expected) == ("unknown", False)
    assert why in finding.evidence.summary


@pytest.mark.parametrize(("guard", "verdict"), [(PaperGuard, "refuted"), (SoundGuard, "supported")])
def test_an_attack_tells_the_printed_guard_from_the_sound_one(guard, verdict):
    settings = replace(THIN_MARKET.settings, guard=guard)
    _, evidence = decide(
        by_attack(Augmented, PROBLEM, settings, goal="consistency", evaluations=100)
    )
    assert evidence.verdict == verdict


def test_a_claim_given_another_check_replays_by_that_one():
    claim, evidence = decide(by_search(POLICIES["greedy"], lambda trace: -1))
    mended = replace(claim, check=by_search(POLICIES["greedy"], lambda trace: 1))
    assert [each.replay(evidence.witnesses[0]).reproduced for each in (claim, mended)] == [
        True,
        False,
    ]


@pytest.mark.parametrize("base", [PaperGuard, SoundGuard])
@pytest.mark.parametrize("name", ["Mine", "sound", "refined", "exact", "paper"])
def test_a_users_guard_breaks_no_claim_of_ours(base, name):
    guard = type(name, (base,), {"required": lambda self, position: -100})
    trace = run(THIN_MARKET.instance, Augmented, replace(THIN_MARKET.settings, guard=guard))
    broken = {violation.claim for violation in monitor(trace).violations}
    assert broken
    assert not broken & set(CLAIMS)


@pytest.mark.parametrize(("concave", "verdict"), [(False, "refuted"), (True, "supported")])
def test_an_attack_keeps_to_concave_requests_if_asked(concave, verdict):
    """An even share of a curve earns a third of its top here, and of a menu perhaps nothing."""

    class Even(Policy):
        def decide(self, request, remaining):
            return request.respond(0, self.problem.pace)

    problem = Problem(4, 2, Bounds(1, 4, 4, 0, 1))
    check = by_attack(Even, problem, factor=3, concave=concave, evaluations=30)
    assert decide(check)[1].verdict == verdict
