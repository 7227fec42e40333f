"""The consistency-robustness frontier: how badly Algorithm 2 can do against OPT."""

import time
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from adversary.attacks.allowance import Allowance
from adversary.attacks.campaign import Campaign
from adversary.attacks.result import Frontier, Outcome
from adversary.attacks.shrinking import with_advice
from adversary.attacks.target import Target, aim_at
from adversary.game.guard import ExactGuard
from adversary.workers import Map
from reference import (
    Augmented,
    Guard,
    InputError,
    Instance,
    Number,
    PaperGuard,
    Problem,
    RefinedGuard,
    Robust,
    Settings,
    SoundGuard,
)
from reference.numbers import as_number, exact

GUARDS = (PaperGuard, SoundGuard, RefinedGuard)


def targets(
    problem: Problem,
    settings: Settings,
    epsilons: Iterable[Number | str],
    guards: Iterable[type[Guard]] | None,
    retiring: bool,
) -> list[Target]:
    """Algorithm 1, then Algorithm 2 with each guard and epsilon."""
    levels = sorted({exact(as_number(epsilon)) for epsilon in epsilons})
    if guards is None:
        try:
            return targets(problem, settings, levels, (*GUARDS, ExactGuard), retiring)
        except InputError:  # the game has fractions, or is too large
            guards = GUARDS
    versions = [
        replace(settings, guard=g, epsilon=e) for g in dict.fromkeys(guards) for e in levels
    ]
    if not versions:
        raise InputError("a frontier needs at least one guard and one epsilon")
    policies = [(Robust, settings), *((Augmented, version) for version in versions)]
    return [aim_at(policy, problem, s, "ratio", Fraction(1), retiring) for policy, s in policies]


def survey(
    cells: list[Target], allowance: Allowance, seed: int, spread: Map, jobs: int
) -> Frontier:
    """Attack each cell, then try what each attack found on all the others."""
    seconds = 0.85 * allowance.seconds / -(-len(cells) // jobs)
    tasks = [(cell, seconds, allowance.evaluations, seed) for cell in cells]
    found: list[Instance] = []
    interrupted = False
    try:
        found.extend(spread(_worst, tasks))
    except KeyboardInterrupt:
        if not found:
            raise
        interrupted = True
    robust, *others = (_worst_of(cell, found) for cell in cells)
    worst: dict[str, dict[Fraction, Outcome]] = {}
    for cell, outcome in zip(cells[1:], others, strict=True):
        if outcome:
            worst.setdefault(cell.settings.guard.name, {})[exact(cell.settings.epsilon)] = outcome
    assert robust is not None
    return Frontier(worst, robust, interrupted)


def _worst(task: tuple[Target, float, float, int]) -> Instance:
    target, seconds, evaluations, seed = task
    campaign = Campaign(target, seed)
    campaign.search(Allowance(time.time() + seconds, evaluations))
    instance = campaign.worst().instance
    return instance if instance.advice else with_advice(instance, 0)


def _worst_of(target: Target, instances: list[Instance]) -> Outcome | None:
    outcomes = (target.replay(each, "search") for each in instances if target.accepts(each))
    return max(outcomes, key=target.score, default=None)
