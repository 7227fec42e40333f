"""Algorithm 1's mean regret beside its repaired bound, by Monte Carlo."""

from collections.abc import Sequence

from proofs_check.claim import Effort, Evidence, Verdict
from proofs_check.measure.families import drawn, offer
from proofs_check.measure.growth import CONFIDENCE, Interval, interval
from proofs_check.monitors.multipliers import DualWatch
from reference import Menu, Robust, Settings, run
from reference.repairs.bounds import repaired_bound

HORIZON = 1_000

DISTRIBUTIONS = {
    "ten rewards": (2.0, [offer(level / 10) for level in range(1, 11)]),
    "rare spikes": (1.2, [offer(1.0), *[offer(0.1)] * 19]),
    "paid idling": (1.5, [offer(1.0, idle=0.5), offer(0.9, idle=0.1)]),
    "non-concave": (2.0, [Menu([(1, 0), (2, 0.1), (3, 1)]), Menu([(1, 0.2), (2, 0.7), (3, 0.8)])]),
}


def _measure(pace: float, menus: Sequence[Menu], seeds: list[str]) -> tuple[Interval, ...]:
    """The mean regret, bound, slack and OPT."""
    rows = []
    for seed in seeds:
        watch = DualWatch(run(drawn(HORIZON, pace, menus, seed), Robust, Settings()), None)
        best = watch.optimum.full_horizon + watch.optimum.gap
        regret = best - watch.trace.reward
        bound = repaired_bound(watch.bounds, pace, 1, watch.certificates[-1])
        rows.append([float(x) for x in (regret, bound, bound - regret, best)])
    return tuple(map(interval, zip(*rows, strict=True)))


def check_expected_regret(effort: Effort) -> Evidence:
    seeds = [f"{effort.seed} {sample}" for sample in range(200 if effort.thorough else 12)]
    results = {name: _measure(*given, seeds) for name, given in DISTRIBUTIONS.items()}
    slacks = [slack for _, _, slack, _ in results.values()]
    below = sum(slack.mean > slack.margin for slack in slacks)
    if below == len(slacks):
        verdict = Verdict.SUPPORTED
    elif any(slack.mean < -slack.margin for slack in slacks):
        verdict = Verdict.CONTRADICTED
    else:
        verdict = Verdict.UNKNOWN
    return Evidence(
        verdict=verdict,
        kind="measurement",
        summary=f"mean regret is below the bound on {below} of {len(slacks)} distributions",
        details=(
            *(
                f"On {name}: regret {regret}, bound {bound}, OPT {best}."
                for name, (regret, bound, _, best) in results.items()
            ),
            f"Means of {len(seeds)} runs of {HORIZON:,} rounds, with {CONFIDENCE:.0%} intervals.",
        ),
        prose=("The expectation step. The steps that hold on every path are theorem-1-pathwise.",),
        cases=len(seeds) * len(slacks),
        least_slack=min(slacks).mean,
    )
