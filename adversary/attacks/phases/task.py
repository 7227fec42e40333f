"""One worker's share of the search over scenarios."""

from collections.abc import Sequence
from contextlib import suppress
from random import Random
from typing import NamedTuple

from adversary.attacks.phases.archive import Archive
from adversary.attacks.phases.black_box import Answers
from adversary.attacks.phases.evaluation import OutOfTimeError, Trial, evaluate
from adversary.attacks.phases.families import random_scenario
from adversary.attacks.phases.mutation import mutated
from adversary.attacks.phases.scenario import Scenario
from adversary.attacks.target import Target
from adversary.play.coins import seeded


class Task(NamedTuple):
    """All that a worker needs. `evaluations` counts the starts too."""

    target: Target
    coins: Sequence[int]
    deadline: float
    evaluations: int
    random: Random
    answers: Answers


def climb(
    task: Task, known: list[Trial], starts: list[Scenario]
) -> tuple[list[Trial], list[Trial]]:
    """Try the starts, then mutations. Returns the starts' trials, and all that earned a place."""
    target, coins, deadline, evaluations, random, answers = task
    archive, started = Archive(target), []
    archive.add(known)
    with suppress(OutOfTimeError), seeded(target.settings.seed):
        for scenario in starts:
            started.append(evaluate(target, scenario, coins, deadline, answers))
            archive.add(started[-1:])
        for _ in range(evaluations - len(starts)):
            scenario = _next(target, archive, random)
            if coins and target.goal != "regret" and random.random() < 0.2:
                scenario = scenario._replace(probed=random.getrandbits(32))
            archive.add([evaluate(target, scenario, coins, deadline, answers)])
    old = set(map(id, known))
    return started, [trial for trial in archive.ranked() if id(trial) not in old]


def _next(target: Target, archive: Archive, random: Random) -> Scenario:
    if random.random() < 0.05 or not archive.ranked():
        return random_scenario(target, random)
    parent = archive.pick(random)
    while True:
        child = mutated(parent, archive.pick(random), target, random)
        if child != parent.scenario:
            return child
