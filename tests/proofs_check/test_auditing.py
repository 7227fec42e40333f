"""A claim is proved only if what it rests on holds."""

import pytest

from proofs_check import Verdict, audit, registry
from proofs_check.claim import Claim, Evidence
from proofs_check.grouping import grouped
from reference import InputError


@pytest.fixture
def declare(monkeypatch):
    """Put made-up claims in place of ours. `declare.ran` lists each check that runs."""
    monkeypatch.setattr(registry, "CLAIMS", {})

    def declare(name, verdict="proved", *, on=(), found=(), up_to=""):
        def check(effort):
            declare.ran.append(name)
            return Evidence(
                verdict=Verdict(verdict), kind="", summary="", rests_on=found, up_to=up_to
            )

        registry.CLAIMS[name] = Claim(
            id=name,
            statement="",
            place="",
            hypotheses=(),
            expected=Verdict.PROVED,
            check=check,
            rests_on=on,
        )

    declare.ran = []
    return declare


def test_premises_of_both_kinds_are_decided_once_and_not_yielded(declare):
    declare("top", on=("left",), found=("right",))
    declare("left", found=("base",))
    declare("right", on=("base",))
    declare("base", "supported", up_to="4 points")
    declare("unrelated")
    ((_, evidence),) = audit(["top"])
    assert sorted(declare.ran) == ["base", "left", "right", "top"]
    assert (evidence.verdict, evidence.rests_on) == ("proved", ("left", "right"))
    assert [(p.id, p.up_to) for p in evidence.premises] == [
        ("left", ""),
        ("right", ""),
        ("base", "4 points"),
    ]


@pytest.mark.parametrize("verdict", ["refuted", "contradicted", "unknown"])
@pytest.mark.parametrize("link", ["on", "found"])
def test_a_failed_premise_undoes_a_proof_at_any_depth(declare, verdict, link):
    declare("top", **{link: ("middle",)})
    declare("middle", "supported", **{link: ("base",)})
    declare("base", verdict)
    ((_, evidence),) = audit(["top"])
    assert evidence.verdict == "unknown"
    assert f"base, which is {verdict}" in evidence.summary


@pytest.mark.parametrize("link", ["on", "found"])
def test_cycles_and_unknown_ids_are_errors(declare, link):
    declare("a", **{link: ("b",)})
    declare("b", **{link: ("a",)})
    declare("c", **{link: ("missing",)})
    with pytest.raises(InputError, match="a rests on b rests on a"):
        list(audit(["a"]))
    with pytest.raises(InputError, match="c rests on 'missing'"):
        list(audit(["c"]))


def test_a_users_claim_never_stands_in_for_one_of_ours(declare):
    declare("contract", "refuted")
    declare("theorem", on=("contract",))

    def own(name, *, on=(), found=()):
        evidence = Evidence(verdict=Verdict.PROVED, kind="", summary="", rests_on=found)
        return Claim(id=name, statement="", check=lambda effort: evidence, rests_on=on)

    claims = [
        own("contract"),
        own("says", on="contract"),
        own("uses", found=("contract",)),
        own("through", on="theorem"),
    ]
    found = [evidence for _, evidence in audit(claims=claims)]
    assert [evidence.verdict for evidence in found] == ["proved", "proved", "unknown", "unknown"]
    assert found[2].rests_on == ("wearproof:contract",)


def test_a_users_repairs_are_grouped_beneath_what_they_repair():
    evidence = Evidence(verdict=Verdict.SUPPORTED, kind="", summary="")
    repairs = {"third": "", "first": "second", "second": "third", "alone": "alone"}
    claims = [
        Claim(id=k, statement="", check=lambda _: evidence, repair=v) for k, v in repairs.items()
    ]
    groups = grouped(list(audit(claims=claims)))
    ids = [[claim.id for claim, _ in group.findings] for group in groups]
    assert ids == [["first", "second", "third"], ["alone"]]
