"""Lemma 2, that copying the advice keeps the printed guard."""

from proofs_check.claim import Claim, Result, Verdict
from proofs_check.claims.shared import (
    GUARD_MODEL,
)
from proofs_check.invariants import printed_guard
from proofs_check.proving import by_lemmas

PRINTED = Claim(
    id="lemma-2",
    origin="paper",
    statement="If (14) to (16) hold and no endgame does, the advice's action is affordable and "
    "keeps them. They hold before the first round.",
    place="Lemma 2",
    hypotheses=(
        *GUARD_MODEL,
        "We copy the advice's action, not its multiplier.",
        "(17c) is read as A < lo, so the advice is alive.",
        "For the start, B >= hi - lo.",
    ),
    expected=Verdict.PROVED,
    check=by_lemmas(printed_guard.start, printed_guard.copy),
)


RESULT = Result(
    title="Lemma 2",
    says="Until its endgame, Algorithm 2 can always keep its constraints by copying the advice's"
    " action.",
    main=PRINTED,
)
