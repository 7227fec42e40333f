"""Corollary 2, that Algorithm 1 is asymptotically alpha-competitive."""

from proofs_check.claim import Claim, Result, Verdict
from proofs_check.claims.shared import STEP
from proofs_check.measure import families
from proofs_check.measure.gaps import growth_evidence, on_family
from reference.guarantees import printed_ratio
from reference.repairs.bounds import repaired_ratio

PRINTED = Claim(
    id="corollary-2",
    origin="paper",
    statement="Algorithm 1 is asymptotically alpha-competitive, with alpha = (hi - lo)/(rho - lo).",
    place="Corollary 2, Section IV-D",
    hypotheses=("Those of Theorem 2.", STEP),
    expected=Verdict.CONTRADICTED,
    check=lambda effort: growth_evidence(
        on_family(effort, families.rising, ratio=printed_ratio, low_cap=True),
        on_family(effort, families.rich, ratio=printed_ratio),
    ),
    fault="It rests on Theorem 2. A cap of mu*, or an alpha below 1, leaves a gap in proportion "
    "to T.",
    repair="corollary-2-repaired",
)

REPAIRED = Claim(
    id="corollary-2-repaired",
    origin="repair",
    statement="Algorithm 1 is asymptotically alpha-competitive against either OPT, with "
    "alpha = max(1, (hi - lo)/(rho - lo)).",
    place="Repairs Corollary 2",
    hypotheses=("rho > lo.", "M >= fmax/(alpha*rho).", STEP),
    expected=Verdict.SUPPORTED,
    check=lambda effort: growth_evidence(
        *(
            on_family(effort, family, ratio=repaired_ratio)
            for family in (families.rising, families.rich, families.falling)
        )
    ),
)


RESULT = Result(
    title="Corollary 2",
    says="On any requests, Algorithm 1 earns a fixed share of the best plan in the long run.",
    main=PRINTED,
    repairs=(REPAIRED,),
)
