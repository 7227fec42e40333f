"""Every claim, in the paper's order, each repair beside what it repairs."""

from collections.abc import Mapping
from types import MappingProxyType

from proofs_check.claim import Claim
from proofs_check.claims import (
    algorithm_2,
    asymptotics,
    example_1,
    lemma_1,
    theorem_1_repaired,
    theorems,
)

_CLAIMS: tuple[Claim, ...] = (
    lemma_1.CLAIM,
    theorems.THEOREM_1,
    theorem_1_repaired.CLAIM,
    asymptotics.COROLLARY_1,
    asymptotics.COROLLARY_1_REPAIRED,
    asymptotics.RETIREMENT_AWARE,
    asymptotics.REMARK_1,
    theorems.THEOREM_2,
    asymptotics.COROLLARY_2,
    asymptotics.COROLLARY_2_REPAIRED,
    example_1.CLAIM,
    algorithm_2.LINE_5_FEASIBLE,
    algorithm_2.BISECTION,
    algorithm_2.PROPOSITION_1,
    algorithm_2.ENDGAME_CREDIT,
    algorithm_2.ROBUSTNESS,
)

CLAIMS: Mapping[str, Claim] = MappingProxyType({claim.id: claim for claim in _CLAIMS})
