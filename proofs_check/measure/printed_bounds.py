"""Runs of Algorithm 1 beside the printed bounds of Theorems 1 and 2."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from adversary.display import show_number
from proofs_check.measure.depletion import DEPENDS, INDEPENDENT, best_spending_all, reading_of_runs
from proofs_check.monitors.multipliers import DualWatch
from proofs_check.monitors.report import FullWatch
from proofs_check.witness import Replay, Witness, replay_watched
from reference import Number
from reference.guarantees import printed_bound, printed_ratio
from reference.numbers import log_between
from reference.repairs.bounds import repaired_bound

DIGITS = 7


def replay_bound(witness: Witness) -> Replay:
    """The monitor's answer, with what it depends on and the least reward that the bound allows."""
    watch = FullWatch(witness.run(), None)
    again = replay_watched(witness, watch)
    if again.slack is None:
        return again
    of_regret = witness.claim == "theorem-1"
    ratio = 1 if of_regret else printed_ratio(watch.bounds, watch.problem.pace)
    gap = watch.optimum.retiring - ratio * watch.trace.reward
    bound, horizon = gap + again.slack, watch.problem.horizon
    earned = [0, *(ratio * step.earned for step in watch.trace.steps)]
    promised = [earned[-1] - again.slack] * len(earned)
    return replace(
        again,
        summary=f"{'regret' if of_regret else 'OPT - alpha*ALG'} is {show_number(gap, DIGITS)} "
        f"in {horizon} rounds, above the printed bound of {show_number(bound, DIGITS)}",
        series={"ALG" if ratio == 1 else f"{ratio} ALG": earned, "OPT less the bound": promised},
        remarks=(
            *_on_small_sets(watch, ratio, gap),
            _on_reading(watch, promised=earned[-1] + bound),
        ),
    )


def _on_small_sets(watch: DualWatch, ratio: Number, gap: Number) -> Iterator[str]:
    """The proof of Lemma 1 remarks that a diameter below 1, here mu_max, is replaced by 1."""
    if watch.parameters.mu_max >= 1:
        yield "Here M >= 1, so the paper's remark on D < 1 changes nothing."
        return
    _, log = log_between(watch.problem.horizon)
    widened = printed_bound(
        watch.problem, watch.parameters._replace(mu_max=Fraction(1)), log, ratio
    )
    outcome = "is still broken" if gap > widened else "holds"
    yield (
        "Here M < 1. With 1 in its place, as the paper remarks in proving Lemma 1, the bound is "
        f"{show_number(widened)} and {outcome}."
    )
    unit_free = repaired_bound(watch.bounds, watch.problem.pace, ratio, watch.certificates[-1])
    if gap > unit_free:
        factor = "" if ratio == 1 else "alpha*"
        yield (
            f"The run also breaks C_1 + {factor}K = {show_number(unit_free)}, a bound that scales "
            "with the currency, so the small unit is not its cause."
        )


def _on_reading(watch: DualWatch, *, promised: Number) -> str:
    """`promised` is the most that the theorem lets any plan earn."""
    of_runs = reading_of_runs(watch.trace)
    if of_runs != INDEPENDENT or watch.optimum.full_horizon > promised:
        return of_runs
    best = best_spending_all(watch.trace.instance)
    if best is None:
        return "Its optimum retires early, so it may depend on our reading of Assumption 3."
    if best > promised:
        return (
            f"{INDEPENDENT} A plan that retires with exactly 0 left earns "
            f"{show_number(best, DIGITS)}, which is enough to break the bound."
        )
    return f"{DEPENDS}: each plan that breaks the bound retires with some budget left."
