"""Remark 1, on a rolling average with a finite window."""

from proofs_check.claim import Claim, Effort, Evidence, Result, Verdict
from proofs_check.claims.shared import STEP
from proofs_check.measure import families
from proofs_check.measure.gaps import growth_evidence, horizons_for
from proofs_check.measure.growth import measure
from proofs_check.monitors.multipliers import DualWatch
from reference import Robust, Settings, run

WINDOW = 2


def _remark_1(effort: Effort) -> Evidence:
    menus = [families.offer(level / 10) for level in range(1, 11)]
    paths, regrets = {}, {}
    for horizon in (horizons := [4 * horizon // 3 for horizon in horizons_for(effort)]):
        seeds = (f"{effort.seed} {horizon} {sample}" for sample in range(8))
        instances = [families.drawn(horizon, 2, menus, seed) for seed in seeds]
        watches = [DualWatch(run(i, Robust, Settings(window=WINDOW)), None) for i in instances]
        paths[horizon] = [float(sum(watch.drifts)) for watch in watches]
        regrets[horizon] = [float(w.optimum.full_horizon - w.trace.reward) for w in watches]
    return growth_evidence(
        measure(f"Regret with a window of {WINDOW}", regrets.__getitem__, horizons),
        measure(f"Path length with a window of {WINDOW}", paths.__getitem__, horizons),
        claimed_linear=True,
    )


PRINTED = Claim(
    id="remark-1",
    origin="paper",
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


RESULT = Result(
    title="Remark 1",
    says="If Algorithm 1 averages over only its last few rounds, its loss per round need not "
    "tend to zero.",
    main=PRINTED,
)
