"""Corollary 2, that Algorithm 1 is asymptotically alpha-competitive."""

from proofs_check.claim import Claim, Result, Verdict
from proofs_check.claims.shared import STEP
from proofs_check.invariants import theorems
from proofs_check.measure import families
from proofs_check.measure.gaps import growth_evidence, on_family
from proofs_check.proving import by_proof
from reference import Robust
from reference.guarantees import printed_ratio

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
    statement="With alpha = max(1, (hi - lo)/(rho - lo)), Algorithm 1 has OPT - alpha*ALG <= C_1 + "
    "alpha*eta*T*(6*M*(M + Chat) + (rho + hi)^2/2), for either OPT. So with eta = sqrt(ln T / T) "
    "it is asymptotically alpha-competitive.",
    place="Repairs Corollary 2",
    hypotheses=(
        "Those of theorem-2-repaired: rho > lo, M >= fmax/(alpha*rho), and no window.",
        "T >= 2 and 2*eta^2*T >= ln T, which the default step size meets.",
        "For the limit, rho, M and the bounds stay fixed as T grows.",
    ),
    expected=Verdict.PROVED,
    check=by_proof(
        Robust,
        theorems.squares_are_bounded,
        tally=theorems.Squares,
        lemmas=[theorems.certificate_is_sublinear],
        prose=[
            "The bounds on P and on sum g_t^2 are put into the lemma on K, and that into the "
            "bound of theorem-2-repaired.",
            "ln T >= 1/2 for T >= 2, and sqrt(ln T / T) tends to 0.",
        ],
    ),
    rests_on=("theorem-2-repaired", "path-length"),
)


RESULT = Result(
    title="Corollary 2",
    says="On any requests, Algorithm 1 earns in the long run the share of the best plan that "
    "Theorem 2 states.",
    main=PRINTED,
    repairs=(REPAIRED,),
)
