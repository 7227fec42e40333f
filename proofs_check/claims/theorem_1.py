"""Theorem 1, Algorithm 1's regret on i.i.d. requests."""

from fractions import Fraction

from proofs_check.claim import Claim, Result, Verdict, refutation
from proofs_check.claims.shared import (
    ACTIONS,
    ALGORITHM_1,
    NO_WINDOW,
    RULE,
    SMALL,
    SMALL_SETS,
    START,
    TINY,
    bound_witness,
)
from proofs_check.invariants import multiplier, responses, theorems
from proofs_check.measure.expected_regret import check_expected_regret
from proofs_check.measure.families import offer, phases, steady
from proofs_check.measure.printed_bounds import replay_bound
from proofs_check.proving import by_proof
from reference import Instance, Menu, Robust

REGRET_CAP = bound_witness(
    "theorem-1",
    "regret-cap",
    "M = 1 is above mu* = 1/3, and far below the fmax/rho that the proof compares with. "
    "Algorithm 1 overspends for slight gains, and retires with three rich rounds to go.",
    Instance([Menu([(1, 100_000), (4, 100_001)])] * 9, 18),
    mu1=1,
    eta=100,
    cap=1,
)

REGRET_RETIREMENT = bound_witness(
    "theorem-1",
    "regret-retirement",
    "M is as large as the proof needs, so retirement is the only cause. The optimum spends at "
    "once and retires early. Algorithm 1 paces itself, and its budget goes on calendar wear.",
    Instance([Menu([(20, 0), (30, 9)])] * 4000, 80_800),
    mu1=1,
    eta=Fraction(1, 400),
    cap=1,
)

RETIREMENT = bound_witness(
    "theorem-1",
    "retirement",
    "The optimum spends at once and retires early. Algorithm 1 keeps pace, and pays calendar wear "
    "to the end.",
    steady(1200, SMALL),
    mu1=SMALL / 2,
    eta=SMALL / 100,
    cap=SMALL,
)

CAP_AT_OPTIMUM = bound_witness(
    "theorem-1",
    "cap-at-optimum",
    "M equals mu*, so the multiplier can never rise enough to make up for overspending.",
    phases(560, Fraction(3, 2), (Fraction(1), offer(2 * SMALL, idle=SMALL))),
    mu1=SMALL / 2,
    eta=SMALL / 100,
    cap=SMALL / 2,
)

REGRET_UNITS = bound_witness(
    "theorem-1",
    "regret-units",
    "C_2 shrinks with the cube of the currency unit, and the regret only in proportion.",
    phases(10, 2, (Fraction(1), offer(TINY * 3 / 2, idle=TINY))),
    mu1=TINY,
    eta=TINY / 1000,
    cap=TINY,
)


WITNESSES = (REGRET_CAP, REGRET_RETIREMENT, CAP_AT_OPTIMUM, RETIREMENT, REGRET_UNITS)

PRINTED = Claim(
    id="theorem-1",
    origin="paper",
    statement="On i.i.d. requests, Algorithm 1's expected regret is at most "
    "C_1 + C_2*(ln T + 1)/eta + C_3*eta*T.",
    place="Theorem 1, Section IV-C",
    hypotheses=ALGORITHM_1,
    expected=Verdict.REFUTED,
    check=lambda _: refutation(*WITNESSES, replay=replay_bound),
    fault="The proof compares with the multiplier fmax/rho, which M need not reach. And weak "
    "duality fails for an optimum that retires, since calendar ageing can make f* negative. "
    + SMALL_SETS,
    repair="theorem-1-repaired",
    replay=replay_bound,
)

REPAIRED = Claim(
    id="theorem-1-repaired",
    origin="repair",
    statement="On i.i.d. requests, Algorithm 1's expected regret against the full-horizon OPT is "
    "at most C_1 + E[K], where K is the certificate of lemma-1-repaired.",
    place="Repairs Theorem 1",
    hypotheses=("Assumptions 1 to 3.", "M >= fmax/rho.", START, NO_WINDOW),
    expected=Verdict.SUPPORTED,
    check=check_expected_regret,
    rests_on=("theorem-1-pathwise", "weak-duality"),
)


PATHWISE = Claim(
    id="theorem-1-pathwise",
    origin="repair",
    statement="On every request sequence, Algorithm 1 has sum over t <= T_A of (f*_t(mu_t) + "
    "rho*mu_t) + (T - T_A)*fmax - ALG <= C_1 + K. T_A is the first time with R <= hi, or else T.",
    place="Repairs the proof of Theorem 1, up to its expectation step",
    hypotheses=(ACTIONS, RULE, "rho >= lo.", "M >= fmax/rho.", START, NO_WINDOW),
    expected=Verdict.PROVED,
    check=by_proof(
        Robust,
        theorems.regret_is_bounded,
        invariant=theorems.keeps_up_with_the_duals,
        assuming=theorems.cap_reaches_the_pace,
        tally=theorems.Duals,
    ),
)


PATH_LENGTH = Claim(
    id="path-length",
    origin="repair",
    statement="The rolling average (8), started at mu_1, has path length P <= M + Chat*(1 + ln T), "
    "where Chat = (fmax/lo)*(1 + hi/lo).",
    place="Appendix, proof of Theorem 1",
    hypotheses=(ACTIONS, "0 <= mu_1 <= M.", NO_WINDOW),
    expected=Verdict.PROVED,
    check=by_proof(
        Robust,
        multiplier.path_is_short,
        invariant=multiplier.totals_are_of_its_rounds,
        tally=multiplier.Harmonic,
        prose=["The harmonic bound: 1 + 1/2 + ... + 1/t <= 1 + ln T for t <= T."],
    ),
)


WEAK_DUALITY = Claim(
    id="weak-duality",
    origin="repair",
    statement="The full-horizon OPT is at most D(mu) for every mu >= 0.",
    place="Appendix, proof of Theorem 1",
    hypotheses=("The plan takes an offered action in all T rounds, within the budget.", RULE),
    expected=Verdict.PROVED,
    check=by_proof(
        responses.any_plan,
        responses.below_the_dual,
        invariant=responses.with_its_budget_too,
        tally=responses.Dual,
        any_rob_and_adviser=True,
    ),
    rests_on=("dual-sum",),
)


RESULT = Result(
    title="Theorem 1",
    says="On random requests, Algorithm 1 falls short of the best plan in hindsight by no more "
    "than a stated bound.",
    main=PRINTED,
    repairs=(REPAIRED,),
    supporting=(PATHWISE, PATH_LENGTH, WEAK_DUALITY),
)
