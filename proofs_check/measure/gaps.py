"""Gaps to the optimum at growing T, measured with the corollaries' step size."""

from collections.abc import Callable

import numpy as np

from adversary.play.batch import Floats
from proofs_check.claim import Effort, Evidence, Verdict
from proofs_check.measure import example
from proofs_check.measure.growth import CONFIDENCE, Growth, measure
from reference import (
    Bounds,
    Instance,
    Number,
    PolicyFactory,
    Robust,
    Settings,
    optimal_multiplier,
    optimum,
    run,
)
from reference.repairs.bounds import least_cap

Family = Callable[[int, Number], Instance]


def horizons_for(effort: Effort) -> tuple[int, ...]:
    return (15_000, 60_000, 240_000) if effort.thorough else (600, 2_400, 9_600)


def on_example(effort: Effort, policy: PolicyFactory, *, retiring: bool) -> Growth:
    horizons = (62_500, 250_000, 1_000_000) if effort.thorough else (2_000, 8_000, 32_000)

    def regrets(horizon: int) -> Floats:
        rates = example.draw(horizon, effort.seed, 8 if effort.thorough else 24)
        best: Floats = np.array(
            [example.optima(sample)[0 if retiring else 1].value for sample in rates.T]
        )
        return best - example.rewards(policy, Settings(mu1=example.HIGH_START), rates)

    return measure("Regret on Example 1", regrets, horizons)


def on_family(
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

    return measure(f"Gap on the {family.__name__} family", gap, horizons_for(effort))


def growth_evidence(*growths: Growth, claimed_linear: bool = False) -> Evidence:
    linear = [growth for growth in growths if growth.linear]
    if claimed_linear:  # finding no trend does not show that there is none
        verdict = Verdict.SUPPORTED if len(linear) == len(growths) else Verdict.UNKNOWN
    else:
        verdict = Verdict.CONTRADICTED if linear else Verdict.SUPPORTED
    longest = max(growth.horizons[-1] for growth in growths)
    return Evidence(
        verdict=verdict,
        kind="measurement",
        summary=f"the gap to the optimum keeps growing, by {linear[0].limit} a round"
        if linear
        else f"the gap to the optimum shows no linear growth, up to {longest:,} rounds",
        details=(
            *map(str, growths),
            f"Intervals are at {CONFIDENCE:.0%}; a bare figure has no randomness.",
        ),
        cases=sum(growth.runs for growth in growths),
    )
