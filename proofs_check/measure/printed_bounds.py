"""Runs of Algorithm 1 beside the printed bounds of Theorems 1 and 2."""

from collections.abc import Sequence
from dataclasses import replace

from proofs_check.claim import Evidence, refutation
from proofs_check.monitors.multipliers import DualWatch
from proofs_check.witness import Replay, Witness, replay_run
from reference import Number, Problem
from reference.guarantees import printed_ratio
from reference.repairs.bounds import repaired_bound


def _ratio(witness: Witness, problem: Problem) -> Number:
    return printed_ratio(problem.bounds, problem.pace) if witness.claim == "theorem-2" else 1


def refute_bound(small: Sequence[Witness], *large: Witness) -> Evidence:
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


def replay_bound(witness: Witness) -> Replay:
    """The monitor's answer, with the reward beside the least that the theorem allows."""
    again = replay_run(witness)
    if again.trace is None or again.slack is None:
        return again
    ratio = _ratio(witness, again.trace.instance.problem)
    earned = [0, *(ratio * step.earned for step in again.trace.steps)]
    promised = [earned[-1] - again.slack] * len(earned)
    name = "ALG" if ratio == 1 else f"{ratio} ALG"
    return replace(again, series={name: earned, "OPT less the bound": promised})
