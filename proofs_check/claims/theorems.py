"""Theorems 1 and 2 as printed.

Each witness has one cause. Most use a small currency unit, which keeps them short. The paper's
proof of Lemma 1 has a caveat for mu_max < 1, so each theorem also has one with mu_max = 1;
Theorem 1's is long, and left to a thorough audit.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from proofs_check.claim import Claim, Effort, Evidence, Verdict, refutation
from proofs_check.measure.families import offer, phases, rich, steady
from proofs_check.monitors.multipliers import DualWatch
from proofs_check.witness import Replay, Witness, replay_run
from reference import Instance, Menu, Number, Problem, Settings
from reference.guarantees import printed_ratio
from reference.repairs.bounds import repaired_bound

SMALL, TINY = Fraction(1, 10**4), Fraction(1, 10**8)


def _witness(claim: str, name: str, note: str, instance: Instance, *settings: Fraction) -> Witness:
    mu1, eta, mu_max = settings
    return Witness(
        claim=claim,
        name=name,
        note=note,
        instance=instance,
        settings=Settings(mu1=mu1, eta=eta, mu_max=mu_max),
    )


RETIREMENT = _witness(
    "theorem-1",
    "retirement",
    "The optimum spends at once and retires early. Algorithm 1 keeps pace, and pays calendar wear "
    "to the end.",
    steady(1200, SMALL),
    *(SMALL / 2, SMALL / 100, SMALL),
)
CAP_AT_OPTIMUM = _witness(
    "theorem-1",
    "cap-at-optimum",
    "mu_max equals mu*, so the multiplier can never rise enough to make up for overspending.",
    phases(560, Fraction(3, 2), (Fraction(1), offer(2 * SMALL, idle=SMALL))),
    *(SMALL / 2, SMALL / 100, SMALL / 2),
)
REGRET_UNITS = _witness(
    "theorem-1",
    "regret-units",
    "C_2 shrinks with the cube of the currency unit, and the regret only in proportion.",
    phases(10, 2, (Fraction(1), offer(TINY * 3 / 2, idle=TINY))),
    *(TINY, TINY / 1000, TINY),
)
RICH = _witness(
    "theorem-2",
    "rich",
    "rho is above hi, so alpha is 1/10: the bound fails although Algorithm 1 is optimal.",
    rich(1, SMALL),
    *(SMALL / 10, SMALL / 150, SMALL / 10),
)
LOW_CAP = _witness(
    "theorem-2",
    "low-cap",
    "mu_max equals mu*, so Algorithm 1 spends on poor offers and retires before the rich rounds.",
    phases(21, 2, (Fraction(2, 3), offer(SMALL / 10)), (Fraction(1, 3), Menu([(1, SMALL)]))),
    *(SMALL / 40, SMALL / 1000, SMALL / 20),
)
RATIO_UNITS = _witness(
    "theorem-2",
    "ratio-units",
    "In a small currency unit the bound is little more than C_1, however small the step.",
    phases(6, 2, (Fraction(2, 3), offer(TINY / 100)), (Fraction(1, 3), offer(TINY))),
    *(TINY / 4, TINY / 1000, TINY / 4),
)
RICH_IN_FULL = _witness(
    "theorem-2",
    "rich-unit-scale",
    "The same cause as rich, with mu_max = 1, where Lemma 1 holds as printed.",
    rich(1500),
    *(Fraction(1, 10), Fraction(1, 70), Fraction(1)),
)


def _retirement_in_full() -> Witness:
    return _witness(
        "theorem-1",
        "retirement-unit-scale",
        "The same cause as retirement, with mu_max = 1, where Lemma 1 holds as printed.",
        steady(300_000),
        *(Fraction(1, 2), Fraction(1, 170), Fraction(1)),
    )


def _ratio(witness: Witness, problem: Problem) -> Number:
    return printed_ratio(problem.bounds, problem.pace) if witness.claim == "theorem-2" else 1


def _check(small: Sequence[Witness], *large: Witness) -> Evidence:
    """Replay them all, and say which small ones break even a bound that has no units."""
    evidence, notes = refutation(*small, *large), []
    for witness in small:
        watch = DualWatch(witness.run(), None)
        ratio, pace = _ratio(witness, watch.problem), watch.problem.pace
        bound = repaired_bound(watch.bounds, pace, ratio, watch.certificates[-1])
        if watch.optimum.retiring - ratio * watch.trace.reward > bound:
            notes.append(
                f"{witness.name} also breaks C_1 + {ratio} K = {float(bound):.6g}, a bound "
                "that scales with the currency. So the small unit is not its cause."
            )
    return replace(evidence, details=(*evidence.details, *notes))


def _check_theorem_1(effort: Effort) -> Evidence:
    large = [_retirement_in_full()] if effort.thorough else []  # its replay takes a minute
    return _check([REGRET_UNITS, CAP_AT_OPTIMUM, RETIREMENT], *large)


def replay(witness: Witness) -> Replay:
    """The monitor's answer, with the reward beside the least that the theorem allows."""
    again = replay_run(witness)
    if again.trace is None or again.slack is None:
        return again
    ratio = _ratio(witness, again.trace.instance.problem)
    earned = [0, *(ratio * step.earned for step in again.trace.steps)]
    promised = [earned[-1] - again.slack] * len(earned)
    name = "ALG" if ratio == 1 else f"{ratio} ALG"
    return replace(again, series={name: earned, "OPT less the bound": promised})


ASSUMPTIONS = (
    "Assumptions 1 to 3.",
    "mu1 > 0 and eta > 0.",
    "mu_max is at least the optimal multiplier mu*.",
    "OPT is (1), which may run out of budget before round T.",
)

THEOREM_1 = Claim(
    id="theorem-1",
    statement="On i.i.d. requests, Algorithm 1's expected regret is at most "
    "C_1 + C_2 (ln T + 1) / eta + C_3 eta T.",
    place="Theorem 1, Section IV-C",
    hypotheses=ASSUMPTIONS,
    expected=Verdict.REFUTED,
    check=_check_theorem_1,
    fault="Three steps. Weak duality fails for an optimum that retires, since calendar ageing "
    "can make f* negative. The proof compares with the multiplier fmax/rho, which mu_max need not "
    "reach. And Lemma 1 is used with D = mu_max, which may be below 1.",
    repair="theorem-1-repaired",
    replay=replay,
)

THEOREM_2 = Claim(
    id="theorem-2",
    statement="On any requests, OPT - alpha ALG is at most "
    "C_1 + alpha (C_2 (ln T + 1) / eta + C_3 eta T), with alpha = (hi - lo) / (rho - lo).",
    place="Theorem 2, Section IV-D",
    hypotheses=(*ASSUMPTIONS, "rho > lo."),
    expected=Verdict.REFUTED,
    check=lambda _: _check([RICH, LOW_CAP, RATIO_UNITS], RICH_IN_FULL),
    fault="Three steps. The per-round inequality needs alpha >= 1, which fails when rho > hi. The "
    "proof compares with the multiplier fmax/(alpha rho), which mu_max need not reach. And Lemma 1 "
    "is used with D = mu_max, which may be below 1.",
    repair="theorem-2-repaired",
    replay=replay,
)
