"""Theorem 2, Algorithm 1's competitive ratio."""

from fractions import Fraction

from proofs_check.claim import Claim, Effort, Evidence, Verdict
from proofs_check.claims.shared import (
    ACTIONS,
    ALGORITHM_1,
    RULE,
    SMALL,
    START,
    STOPPING,
    TINY,
    bound_witness,
)
from proofs_check.measure.families import offer, phases, rich
from proofs_check.measure.printed_bounds import refute_bound, replay_bound
from reference import Menu

RICH = bound_witness(
    "theorem-2",
    "rich",
    "rho is above hi, so alpha is 1/10: the bound fails although Algorithm 1 is optimal.",
    rich(1, SMALL),
    *(SMALL / 10, SMALL / 150, SMALL / 10),
)

LOW_CAP = bound_witness(
    "theorem-2",
    "low-cap",
    "mu_max equals mu*, so Algorithm 1 spends on poor offers and retires before the rich rounds.",
    phases(21, 2, (Fraction(2, 3), offer(SMALL / 10)), (Fraction(1, 3), Menu([(1, SMALL)]))),
    *(SMALL / 40, SMALL / 1000, SMALL / 20),
)

RATIO_UNITS = bound_witness(
    "theorem-2",
    "ratio-units",
    "In a small currency unit the bound is little more than C_1, however small the step.",
    phases(6, 2, (Fraction(2, 3), offer(TINY / 100)), (Fraction(1, 3), offer(TINY))),
    *(TINY / 4, TINY / 1000, TINY / 4),
)

RICH_IN_FULL = bound_witness(
    "theorem-2",
    "rich-unit-scale",
    "The same cause as rich, with mu_max = 1, where Lemma 1 holds as printed.",
    rich(1500),
    *(Fraction(1, 10), Fraction(1, 70), Fraction(1)),
)

PRINTED = Claim(
    id="theorem-2",
    statement="On any requests, OPT - alpha ALG is at most "
    "C_1 + alpha (C_2 (ln T + 1) / eta + C_3 eta T), with alpha = (hi - lo) / (rho - lo).",
    place="Theorem 2, Section IV-D",
    hypotheses=(*ALGORITHM_1, "rho > lo."),
    expected=Verdict.REFUTED,
    check=lambda _: refute_bound([RICH, LOW_CAP, RATIO_UNITS], RICH_IN_FULL),
    fault="Three steps. The per-round inequality needs alpha >= 1, which fails when rho > hi. The "
    "proof compares with the multiplier fmax/(alpha rho), which mu_max need not reach. And Lemma 1 "
    "is used with D = mu_max, which may be below 1.",
    repair="theorem-2-repaired",
    replay=replay_bound,
)


def _theorem_2(effort: Effort) -> Evidence:
    from proofs_check.smt import prove, theorems

    return prove(theorems.theorem_2(), effort, prose=STOPPING)


REPAIRED = Claim(
    id="theorem-2-repaired",
    statement="With alpha = max(1, (hi - lo)/(rho - lo)), Algorithm 1 has OPT - alpha*ALG <= C_1 + "
    "alpha*K on every request sequence, for the retiring and the full-horizon OPT.",
    place="Repairs Theorem 2",
    hypotheses=(
        ACTIONS,
        "Every request offers wear lo.",
        RULE,
        "rho > lo.",
        "M >= fmax/(alpha*rho).",
        START,
    ),
    expected=Verdict.PROVED,
    check=_theorem_2,
)
