"""The smallest case: the fewest rounds, in the roundest numbers, with a positive value."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from adversary.attacks.allowance import Allowance
from adversary.attacks.finalists import replay_trial
from adversary.attacks.phases import evaluation as phases
from adversary.attacks.phases.climbing import PhaseSearch
from adversary.attacks.result import Outcome
from adversary.attacks.scripts import evaluation as scripts
from adversary.attacks.scripts.evolution import by_value, evolve
from adversary.attacks.target import Target

HORIZONS = (*range(1, 9), 10, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256)

SCRIPTS, SCENARIOS = 1_000, 150
"""The most of each that are tried at one horizon."""


def smallest(
    target: Target, worst: Outcome, search: PhaseSearch, allowance: Allowance, seed: int
) -> Outcome:
    """The shortest positive case at the same budget per round, by the method that found `worst`."""
    for horizon in HORIZONS:
        short = target.lasting(horizon)
        if horizon > target.problem.horizon or not allowance.seconds:
            break
        if target.whole and short.problem.budget % 1:
            continue
        with suppress(Exception):  # A policy need not work at a horizon that it was not asked for.
            if worst.method == "phases":
                found = _by_phases(short, search.shortened(horizon), allowance)
            else:
                found = _by_script(short, allowance, seed)
            if found:
                return found
    return worst


def _by_phases(target: Target, search: PhaseSearch, allowance: Allowance) -> Outcome | None:
    search.run(allowance.share(time=0.3).at_most(SCENARIOS))
    positive = [t.scenario for t in search.archive.ranked() if search.archive.fitness(t) > 0]
    if not positive:
        return None
    scenario = min(positive, key=lambda each: each.size)
    return _roundest(target, lambda coarse: replay_trial(coarse, phases.evaluate(coarse, scenario)))


def _by_script(target: Target, allowance: Allowance, seed: int) -> Outcome | None:
    tries = allowance.at_most(min(100 * target.problem.horizon, SCRIPTS))
    best = max(evolve(target, tries, seed), key=by_value)
    if best.value <= 0:
        return None
    return _roundest(
        target, lambda coarse: scripts.replay(coarse, *scripts.evaluate(coarse, [best.script]))
    )


def _roundest(target: Target, replayed: Callable[[Target], Outcome]) -> Outcome | None:
    """The case with the fewest digits that leave its value positive."""
    outcomes = (replayed(replace(target, digits=digits)) for digits in range(target.digits + 1))
    return next((outcome for outcome in outcomes if outcome.value > 0), None)
