"""Every claim, in the paper's order, each repair beside what it repairs."""

from collections.abc import Mapping
from types import MappingProxyType

from proofs_check.claim import Claim
from proofs_check.claims import (
    algorithm_2,
    asymptotics,
    example_1,
    lemma_1,
    proposition_2,
    proved_bounds,
    proved_guards,
    step_invariants,
    theorem_1_repaired,
    theorems,
    weaker_guards,
)

_CLAIMS: tuple[Claim, ...] = (
    lemma_1.CLAIM,
    proved_bounds.LEMMA_1_REPAIRED,
    proved_bounds.PATH_LENGTH,
    proved_bounds.WEAK_DUALITY,
    theorems.THEOREM_1,
    proved_bounds.THEOREM_1_PATHWISE,
    theorem_1_repaired.CLAIM,
    asymptotics.COROLLARY_1,
    asymptotics.COROLLARY_1_REPAIRED,
    asymptotics.RETIREMENT_AWARE,
    asymptotics.REMARK_1,
    theorems.THEOREM_2,
    proved_bounds.THEOREM_2_REPAIRED,
    asymptotics.COROLLARY_2,
    asymptotics.COROLLARY_2_REPAIRED,
    example_1.CLAIM,
    proved_bounds.EXAMPLE_1_FIXED_POINT,
    proved_guards.LEMMA_2,
    algorithm_2.LINE_5_FEASIBLE,
    proved_bounds.MONOTONE_RESPONSES,
    algorithm_2.BISECTION,
    algorithm_2.PROPOSITION_1,
    algorithm_2.ENDGAME_CREDIT,
    proved_guards.PROPOSITION_1_REPAIRED,
    weaker_guards.REFINED,
    proved_guards.PROPOSITION_1_ZERO_RATE,
    proved_guards.PROPOSITION_1_FULL_RANGE,
    proposition_2.CLAIM,
    proposition_2.NECESSITY_14,
    proposition_2.NECESSITY_15,
    proposition_2.NECESSITY_16,
    weaker_guards.EXACT,
    algorithm_2.ROBUSTNESS,
    step_invariants.CLAIM,
)

CLAIMS: Mapping[str, Claim] = MappingProxyType({claim.id: claim for claim in _CLAIMS})
