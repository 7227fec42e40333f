"""Theorem 1, Algorithm 1's regret on i.i.d. requests."""

from fractions import Fraction

from proofs_check.claim import Claim, Effort, Evidence, Verdict
from proofs_check.claims.shared import (
    ACTIONS,
    ALGORITHM_1,
    INDUCTION,
    RULE,
    SMALL,
    START,
    STOPPING,
    TINY,
    bound_witness,
)
from proofs_check.measure.expected_regret import check_expected_regret
from proofs_check.measure.families import offer, phases, steady
from proofs_check.measure.printed_bounds import refute_bound, replay_bound
from proofs_check.witness import Witness

RETIREMENT = bound_witness(
    "theorem-1",
    "retirement",
    "The optimum spends at once and retires early. Algorithm 1 keeps pace, and pays calendar wear "
    "to the end.",
    steady(1200, SMALL),
    *(SMALL / 2, SMALL / 100, SMALL),
)

CAP_AT_OPTIMUM = bound_witness(
    "theorem-1",
    "cap-at-optimum",
    "mu_max equals mu*, so the multiplier can never rise enough to make up for overspending.",
    phases(560, Fraction(3, 2), (Fraction(1), offer(2 * SMALL, idle=SMALL))),
    *(SMALL / 2, SMALL / 100, SMALL / 2),
)

REGRET_UNITS = bound_witness(
    "theorem-1",
    "regret-units",
    "C_2 shrinks with the cube of the currency unit, and the regret only in proportion.",
    phases(10, 2, (Fraction(1), offer(TINY * 3 / 2, idle=TINY))),
    *(TINY, TINY / 1000, TINY),
)


def _retirement_in_full() -> Witness:
    return bound_witness(
        "theorem-1",
        "retirement-unit-scale",
        "The same cause as retirement, with mu_max = 1, where Lemma 1 holds as printed.",
        steady(300_000),
        *(Fraction(1, 2), Fraction(1, 170), Fraction(1)),
    )


def _check_theorem_1(effort: Effort) -> Evidence:
    large = [_retirement_in_full()] if effort.thorough else []  # its replay takes a minute
    return refute_bound([REGRET_UNITS, CAP_AT_OPTIMUM, RETIREMENT], *large)


PRINTED = Claim(
    id="theorem-1",
    statement="On i.i.d. requests, Algorithm 1's expected regret is at most "
    "C_1 + C_2 (ln T + 1) / eta + C_3 eta T.",
    place="Theorem 1, Section IV-C",
    hypotheses=ALGORITHM_1,
    expected=Verdict.REFUTED,
    check=_check_theorem_1,
    fault="Three steps. Weak duality fails for an optimum that retires, since calendar ageing "
    "can make f* negative. The proof compares with the multiplier fmax/rho, which mu_max need not "
    "reach. And Lemma 1 is used with D = mu_max, which may be below 1.",
    repair="theorem-1-repaired",
    replay=replay_bound,
)

REPAIRED = Claim(
    id="theorem-1-repaired",
    statement="On i.i.d. requests, Algorithm 1's expected regret against the full-horizon OPT is "
    "at most C_1 + E[K], where K is the certificate of lemma-1-repaired.",
    place="Repairs Theorem 1",
    hypotheses=("Assumptions 1 to 3.", "mu_max >= fmax/rho.", "0 <= mu1 <= mu_max and eta > 0."),
    expected=Verdict.SUPPORTED,
    check=check_expected_regret,
)


def _theorem_1(effort: Effort) -> Evidence:
    from proofs_check.smt import prove, theorems

    return prove(theorems.theorem_1(), effort, prose=STOPPING)


PATHWISE = Claim(
    id="theorem-1-pathwise",
    statement="On every request sequence, Algorithm 1 has sum over t <= T_A of (f*_t(mu_t) + "
    "rho*mu_t) + (T - T_A)*fmax - ALG <= C_1 + K. T_A is the first time with R <= hi, or else T.",
    place="Repairs the proof of Theorem 1, up to its expectation step",
    hypotheses=(ACTIONS, RULE, "rho >= lo.", "M >= fmax/rho.", START),
    expected=Verdict.PROVED,
    check=_theorem_1,
)


def _path_length(effort: Effort) -> Evidence:
    from proofs_check.smt import multiplier, prove

    harmonic = "The harmonic bound: 1 + 1/2 + ... + 1/t <= 1 + ln T for t <= T."
    return prove(multiplier.path_length(), effort, prose=[INDUCTION, harmonic])


PATH_LENGTH = Claim(
    id="path-length",
    statement="The rolling average (8), started at mu_1, has path length P <= M + Chat*(1 + ln T), "
    "where Chat = (fmax/lo)*(1 + hi/lo).",
    place="Appendix, proof of Theorem 1",
    hypotheses=(ACTIONS, "0 <= mu_1 <= M.", "The average has no window."),
    expected=Verdict.PROVED,
    check=_path_length,
)


def _weak_duality(effort: Effort) -> Evidence:
    from proofs_check.smt import prove, responses

    additive = "Each request adds to D what it would add to D of no requests."
    return prove(responses.weak_duality(), effort, prose=[INDUCTION, additive])


WEAK_DUALITY = Claim(
    id="weak-duality",
    statement="The full-horizon OPT is at most D(mu) for every mu >= 0.",
    place="Appendix, proof of Theorem 1",
    hypotheses=("The plan takes an offered action in all T rounds, within the budget.", RULE),
    expected=Verdict.PROVED,
    check=_weak_duality,
)
