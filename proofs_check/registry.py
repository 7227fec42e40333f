"""The paper's results in its order, and every claim. To add a claim, list it in a `RESULT`."""

from collections.abc import Mapping
from types import MappingProxyType

from proofs_check.claim import Claim, Result
from proofs_check.claims import (
    corollary_1,
    corollary_2,
    example_1,
    lemma_1,
    lemma_2,
    line_5,
    lower_bounds,
    proposition_1,
    proposition_2,
    remark_1,
    robustness,
    step_invariants,
    theorem_1,
    theorem_2,
)

RESULTS: tuple[Result, ...] = (
    theorem_1.RESULT,
    corollary_1.RESULT,
    remark_1.RESULT,
    theorem_2.RESULT,
    corollary_2.RESULT,
    example_1.RESULT,
    proposition_1.RESULT,
    proposition_2.RESULT,
    line_5.RESULT,
    robustness.RESULT,
    lower_bounds.BEST_RATIO,
    lower_bounds.BEST_TRADEOFF,
    lemma_1.RESULT,
    lemma_2.RESULT,
    step_invariants.RESULT,
)

CLAIMS: Mapping[str, Claim] = MappingProxyType(
    {claim.id: claim for result in RESULTS for claim in result.claims}
)
