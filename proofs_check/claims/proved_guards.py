"""What Z3 proves about Algorithm 2. Each check loads Z3 only when it runs."""

from proofs_check.claim import Claim, Effort, Evidence, Verdict
from reference import SoundGuard

_MODEL = (
    "Every action has 0 < lo <= b <= hi and l*b <= f <= u*b, with l >= 0.",
    "eps > 0 and B >= T*lo.",
    "The advice and ROB are any policies, each on its own budget.",
)
_CONSISTENT = "(1 + eps)*F >= F_adv after round T"


def _lemma_2(effort: Effort) -> Evidence:
    from proofs_check.smt import printed_guard, prove

    return prove(printed_guard.lemma_2(), effort)


def _repaired(effort: Effort) -> Evidence:
    from proofs_check.smt import consistency, prove

    return prove(consistency.consistency(SoundGuard), effort, prose=consistency.PROSE)


def _zero_rate(effort: Effort) -> Evidence:
    from proofs_check.smt import consistency, printed_guard, prove

    return prove(printed_guard.zero_rate(), effort, prose=consistency.PROSE)


def _full_range(effort: Effort) -> Evidence:
    from proofs_check.smt import consistency, printed_guard, prove

    return prove(printed_guard.full_range(), effort, prose=consistency.PROSE)


LEMMA_2 = Claim(
    id="lemma-2",
    statement="If (14) to (16) hold and no endgame does, the advice's action is affordable and "
    "keeps them. They hold before the first round.",
    place="Lemma 2",
    hypotheses=(
        *_MODEL,
        "We copy the advice's action, not its multiplier.",
        "(17c) is read as A < lo, so the advice is alive.",
        "For the start, B >= hi - lo.",
    ),
    expected=Verdict.PROVED,
    check=_lemma_2,
)

PROPOSITION_1_REPAIRED = Claim(
    id="proposition-1-repaired",
    statement="With the sound guard in place of (14) to (16), and only the endgames (17a) and "
    f"(17d), Algorithm 2 has {_CONSISTENT}.",
    place="Repairs Proposition 1",
    hypotheses=(
        *_MODEL,
        "If line 5 has no solution, we copy the advice's action whenever we can afford it.",
    ),
    expected=Verdict.PROVED,
    check=_repaired,
)

PROPOSITION_1_ZERO_RATE = Claim(
    id="proposition-1-zero-rate",
    statement=f"When l = 0, Algorithm 2 with the printed guard has {_CONSISTENT}.",
    place="Proposition 1, in the battery's case",
    hypotheses=(*_MODEL, "l = 0.", "If line 5 has no solution, we copy the advice's action."),
    expected=Verdict.PROVED,
    check=_zero_rate,
)

PROPOSITION_1_FULL_RANGE = Claim(
    id="proposition-1-full-range",
    statement="When every wear is on offer, and (16) credits max(R - lo, 0) in place of R, "
    f"Algorithm 2 with the otherwise printed guard has {_CONSISTENT}.",
    place="Repairs Proposition 1, keeping (14) and (15)",
    hypotheses=(
        *_MODEL,
        "Every request offers every wear in [lo, hi].",
        "hi >= 2*lo and B >= hi - lo.",
        "If line 5 has no solution, we copy the advice's action.",
    ),
    expected=Verdict.PROVED,
    check=_full_range,
)
