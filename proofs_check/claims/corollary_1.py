"""Corollary 1, that Algorithm 1 has no regret."""

from dataclasses import replace

from proofs_check.claim import Claim, Effort, Evidence, Result, Verdict
from proofs_check.claims.shared import STEP
from proofs_check.measure import families
from proofs_check.measure.gaps import growth_evidence, on_example, on_family
from reference import PolicyFactory, RetirementAware, Robust
from reference.repairs.bounds import repaired_ratio


def _regret(effort: Effort, policy: PolicyFactory, *, retiring: bool) -> Evidence:
    return growth_evidence(
        on_example(effort, policy, retiring=retiring),
        on_family(effort, families.steady, policy, retiring=retiring),
    )


def _retirement_aware(effort: Effort) -> Evidence:
    evidence = _regret(effort, RetirementAware, retiring=True)
    if not effort.detailed:
        return evidence
    price = on_family(effort, families.rising, RetirementAware, ratio=repaired_ratio)
    return replace(evidence, details=(*evidence.details, f"Its price, in OPT - alpha ALG. {price}"))


PRINTED = Claim(
    id="corollary-1",
    origin="paper",
    statement="On i.i.d. requests, Algorithm 1's regret is O(sqrt(T*ln T)).",
    place="Corollary 1, Section IV-C",
    hypotheses=("Those of Theorem 1, with the retiring OPT.", STEP),
    expected=Verdict.CONTRADICTED,
    check=lambda effort: _regret(effort, Robust, retiring=True),
    fault="It rests on Theorem 1. An optimum that retires early saves calendar wear in proportion "
    "to T, and Algorithm 1 paces itself to the end.",
    repair="corollary-1-repaired",
)

REPAIRED = Claim(
    id="corollary-1-repaired",
    origin="repair",
    statement="On i.i.d. requests, Algorithm 1's regret against the full-horizon OPT is sublinear.",
    place="Repairs Corollary 1",
    hypotheses=("M >= fmax/rho.", STEP),
    expected=Verdict.SUPPORTED,
    check=lambda effort: _regret(effort, Robust, retiring=False),
)

RETIREMENT_AWARE = Claim(
    id="retirement-aware",
    origin="ours",
    statement="With phi held at or below 0, Algorithm 1 loses its linear regret against the "
    "retiring OPT on the instances that contradict Corollary 1.",
    place="A variant of Algorithm 1",
    hypotheses=("M >= fmax/rho.", STEP),
    expected=Verdict.SUPPORTED,
    check=_retirement_aware,
)


RESULT = Result(
    title="Corollary 1",
    says="On random requests, what Algorithm 1 loses per round tends to zero as the horizon grows.",
    main=PRINTED,
    repairs=(REPAIRED,),
    supporting=(RETIREMENT_AWARE,),
)
