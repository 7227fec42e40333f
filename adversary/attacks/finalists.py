"""From what the searches hold in floats to the cases that are reported, in rationals."""

from collections.abc import Callable, Sequence
from functools import partial

from adversary.attacks.phases.evaluation import Trial
from adversary.attacks.request_space import RequestSpace
from adversary.attacks.result import Outcome
from adversary.attacks.scripts.stages import ScriptSearch
from adversary.attacks.target import Target
from reference import Number

FINALISTS = 4

SUBSTANTIAL = 0.1
"""A near miss has at least this share of the largest benchmark seen, or idling would be nearest."""


def replay_trial(target: Target, trial: Trial) -> Outcome:
    """What the trial offered, played in rationals."""
    return target.replay(RequestSpace(target).instance(trial.requests, trial.advice), "phases")


def worst_case(target: Target, ranked: Sequence[Trial], scripts: ScriptSearch) -> Outcome | None:
    """The best of those that met the goal in floats. We replay for as long as one could win."""
    finalists: list[tuple[Number, Callable[[], Outcome]]] = [
        (target.fitness(trial.benchmark, trial.reward), partial(replay_trial, target, trial))
        for trial in ranked[:FINALISTS]
    ]
    if scripts.best:
        # A script wins a tie, since it is of the class that the bound speaks for.
        finalists.append((scripts.best.value * (1 + 1e-4), scripts.outcome))
    best: Outcome | None = None
    for promised, replayed in sorted(finalists, key=lambda pair: -pair[0]):
        if promised <= max(target.score(best) * (1 + 1e-6) if best else 0, 0):
            break
        outcome = replayed()
        if best is None or target.score(outcome) > target.score(best):
            best = outcome
    return best if best and target.score(best) > 0 else None


def nearest_miss(target: Target, trials: Sequence[Trial]) -> Trial:
    """The highest value among substantial trials, and if we can, one where the policy is behind."""
    largest = max(trial.benchmark for trial in trials)

    def nearness(trial: Trial) -> tuple[bool, bool, float, float]:
        value = trial.benchmark - float(target.factor) * trial.reward
        behind = trial.benchmark > trial.reward * (1 + 1e-6)
        return trial.benchmark >= SUBSTANTIAL * largest, behind, value, trial.benchmark

    return max(trials, key=nearness)


def highest_ratio(trials: Sequence[Trial]) -> Trial:
    """Of trials that all miss the goal, and so have no infinite ratio."""
    return max(trials, key=lambda trial: trial.benchmark / trial.reward if trial.reward else 0)
