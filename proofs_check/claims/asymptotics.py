"""Claims about growing T, measured with the corollaries' step size."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from adversary.play.batch import Floats
from proofs_check.claim import Claim, Effort, Evidence, Verdict
from proofs_check.measure import example, families
from proofs_check.measure.growth import CONFIDENCE, Growth, measure
from proofs_check.monitors.multipliers import DualWatch
from reference import (
    Bounds,
    Instance,
    Number,
    PolicyFactory,
    RetirementAware,
    Robust,
    Settings,
    optimal_multiplier,
    optimum,
    run,
)
from reference.guarantees import printed_ratio
from reference.repairs.bounds import least_cap, repaired_ratio

Family = Callable[[int, Number], Instance]
WINDOW = 2


def _horizons(effort: Effort) -> tuple[int, ...]:
    return (15_000, 60_000, 240_000) if effort.thorough else (600, 2_400, 9_600)


def _on_example(effort: Effort, policy: PolicyFactory, *, retiring: bool) -> Growth:
    horizons = (62_500, 250_000, 1_000_000) if effort.thorough else (2_000, 8_000, 32_000)

    def regrets(horizon: int) -> Floats:
        rates = example.draw(horizon, effort.seed, 8 if effort.thorough else 24)
        best: Floats = np.array(
            [example.optima(sample)[0 if retiring else 1].value for sample in rates.T]
        )
        return best - example.rewards(policy, Settings(mu1=example.HIGH_START), rates)

    return measure("Regret on Example 1", regrets, horizons)


def _on_family(
    effort: Effort,
    family: Family,
    policy: PolicyFactory = Robust,
    *,
    retiring: bool = True,
    ratio: Callable[[Bounds, Number], Number] = lambda *_: 1,
    low_cap: bool = False,
) -> Growth:
    """OPT - ratio ALG, with the repair's least mu_max, or with `low_cap` the paper's mu*."""

    def gap(horizon: int) -> float:
        instance = family(horizon, 1.0)
        bounds, pace = instance.problem.bounds, instance.problem.pace
        alpha, best = ratio(bounds, pace), optimum(instance)
        cap = optimal_multiplier(instance) if low_cap else least_cap(bounds, pace, max(alpha, 1))
        earned = run(instance, policy, Settings(mu_max=cap)).reward
        return float((best.retiring if retiring else best.full_horizon) - alpha * earned)

    return measure(f"Gap on the {family.__name__} family", gap, _horizons(effort))


def _evidence(*growths: Growth, claimed_linear: bool = False) -> Evidence:
    linear = [growth for growth in growths if growth.linear]
    if claimed_linear:  # finding no trend does not show that there is none
        verdict = Verdict.SUPPORTED if len(linear) == len(growths) else Verdict.UNKNOWN
    else:
        verdict = Verdict.CONTRADICTED if linear else Verdict.SUPPORTED
    longest = max(growth.horizons[-1] for growth in growths)
    return Evidence(
        verdict=verdict,
        kind="measurement",
        summary=f"linear growth: {linear[0].limit} a round"
        if linear
        else f"no linear growth up to T = {longest:,}",
        details=(
            *map(str, growths),
            f"Intervals are at {CONFIDENCE:.0%}; a bare figure has no randomness.",
        ),
        cases=sum(growth.runs for growth in growths),
    )


def _regret(effort: Effort, policy: PolicyFactory, *, retiring: bool) -> Evidence:
    return _evidence(
        _on_example(effort, policy, retiring=retiring),
        _on_family(effort, families.steady, policy, retiring=retiring),
    )


def _retirement_aware(effort: Effort) -> Evidence:
    evidence = _regret(effort, RetirementAware, retiring=True)
    price = _on_family(effort, families.rising, RetirementAware, ratio=repaired_ratio)
    return replace(evidence, details=(*evidence.details, f"Its price, in OPT - alpha ALG. {price}"))


def _remark_1(effort: Effort) -> Evidence:
    menus = [families.offer(level / 10) for level in range(1, 11)]
    paths, regrets = {}, {}
    for horizon in (horizons := [4 * horizon // 3 for horizon in _horizons(effort)]):
        seeds = (f"{effort.seed} {horizon} {sample}" for sample in range(8))
        instances = [families.drawn(horizon, 2, menus, seed) for seed in seeds]
        watches = [DualWatch(run(i, Robust, Settings(window=WINDOW)), None) for i in instances]
        paths[horizon] = [float(sum(watch.drifts)) for watch in watches]
        regrets[horizon] = [float(w.optimum.full_horizon - w.trace.reward) for w in watches]
    return _evidence(
        measure(f"Regret with a window of {WINDOW}", regrets.__getitem__, horizons),
        measure(f"Path length with a window of {WINDOW}", paths.__getitem__, horizons),
        claimed_linear=True,
    )


STEP = "eta = sqrt(ln T / T)."

COROLLARY_1 = Claim(
    id="corollary-1",
    statement="On i.i.d. requests, Algorithm 1's regret is O(sqrt(T ln T)).",
    place="Corollary 1, Section IV-C",
    hypotheses=("Those of Theorem 1, with the retiring OPT.", STEP),
    expected=Verdict.CONTRADICTED,
    check=lambda effort: _regret(effort, Robust, retiring=True),
    fault="It rests on Theorem 1. An optimum that retires early saves calendar wear in proportion "
    "to T, and Algorithm 1 paces itself to the end.",
    repair="corollary-1-repaired",
)

COROLLARY_1_REPAIRED = Claim(
    id="corollary-1-repaired",
    statement="On i.i.d. requests, Algorithm 1's regret against the full-horizon OPT is sublinear.",
    place="Repairs Corollary 1",
    hypotheses=("mu_max >= fmax/rho.", STEP),
    expected=Verdict.SUPPORTED,
    check=lambda effort: _regret(effort, Robust, retiring=False),
)

COROLLARY_2 = Claim(
    id="corollary-2",
    statement="Algorithm 1 is asymptotically alpha-competitive, with alpha = (hi-lo) / (rho-lo).",
    place="Corollary 2, Section IV-D",
    hypotheses=("Those of Theorem 2.", STEP),
    expected=Verdict.CONTRADICTED,
    check=lambda effort: _evidence(
        _on_family(effort, families.rising, ratio=printed_ratio, low_cap=True),
        _on_family(effort, families.rich, ratio=printed_ratio),
    ),
    fault="It rests on Theorem 2. A cap of mu*, or an alpha below 1, leaves a gap in proportion "
    "to T.",
    repair="corollary-2-repaired",
)

COROLLARY_2_REPAIRED = Claim(
    id="corollary-2-repaired",
    statement="Algorithm 1 is asymptotically alpha-competitive against either OPT, with "
    "alpha = max(1, (hi-lo) / (rho-lo)).",
    place="Repairs Corollary 2",
    hypotheses=("rho > lo.", "mu_max >= fmax/(alpha rho).", STEP),
    expected=Verdict.SUPPORTED,
    check=lambda effort: _evidence(
        *(
            _on_family(effort, family, ratio=repaired_ratio)
            for family in (families.rising, families.rich, families.falling)
        )
    ),
)

RETIREMENT_AWARE = Claim(
    id="retirement-aware",
    statement="With phi held at or below 0, Algorithm 1 loses its linear regret against the "
    "retiring OPT on the instances that contradict Corollary 1.",
    place="A variant of Algorithm 1",
    hypotheses=("mu_max >= fmax/rho.", STEP),
    expected=Verdict.SUPPORTED,
    check=_retirement_aware,
)

REMARK_1 = Claim(
    id="remark-1",
    statement="With a finite window, the rolling average's path length and the regret can grow "
    "in proportion to T on i.i.d. requests.",
    place="Remark 1, Section IV-B",
    hypotheses=(
        "The window does not grow with T.",
        "Regret is against the full-horizon OPT.",
        STEP,
    ),
    expected=Verdict.SUPPORTED,
    check=_remark_1,
)
