"""Every claim, in the paper's order, each repair beside what it repairs."""

from collections.abc import Mapping
from types import MappingProxyType

from proofs_check.claim import Claim
from proofs_check.claims import (
    corollary_1,
    corollary_2,
    example_1,
    lemma_1,
    lemma_2,
    line_5,
    proposition_1,
    proposition_2,
    remark_1,
    robustness,
    step_invariants,
    theorem_1,
    theorem_2,
)

_CLAIMS: tuple[Claim, ...] = (
    lemma_1.PRINTED,
    lemma_1.REPAIRED,
    theorem_1.PATH_LENGTH,
    theorem_1.WEAK_DUALITY,
    theorem_1.PRINTED,
    theorem_1.PATHWISE,
    theorem_1.REPAIRED,
    corollary_1.PRINTED,
    corollary_1.REPAIRED,
    corollary_1.RETIREMENT_AWARE,
    remark_1.PRINTED,
    theorem_2.PRINTED,
    theorem_2.REPAIRED,
    corollary_2.PRINTED,
    corollary_2.REPAIRED,
    example_1.PRINTED,
    example_1.FIXED_POINT,
    lemma_2.PRINTED,
    line_5.FEASIBLE,
    line_5.MONOTONE_RESPONSES,
    line_5.BISECTION,
    proposition_1.PRINTED,
    proposition_1.ENDGAME_CREDIT,
    proposition_1.REPAIRED,
    proposition_1.REFINED,
    proposition_1.ZERO_RATE,
    proposition_1.FULL_RANGE,
    proposition_2.PRINTED,
    proposition_2.NECESSITY_14,
    proposition_2.NECESSITY_15,
    proposition_2.NECESSITY_16,
    proposition_2.EXACT,
    robustness.FIXED_SHARE,
    step_invariants.CLAIM,
)

CLAIMS: Mapping[str, Claim] = MappingProxyType({claim.id: claim for claim in _CLAIMS})
