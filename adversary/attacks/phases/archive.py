"""The best trial of each kind. Attacks that start out behind often end ahead."""

import math
from collections.abc import Iterable
from random import Random

from adversary.attacks.phases.evaluation import Trial
from adversary.attacks.target import Target

SIZES = 12
"""How many halvings of the benchmark's reward are told apart."""

SIZE_PENALTY = 0.003


class Archive:
    """A kind is the size of the benchmark's reward, and how the policy's budget ends.

    For a distribution, the second is its number of requests.
    """

    def __init__(self, target: Target) -> None:
        self._target = target
        self._problem = target.problem.convert(float)
        self._most, self._heaviest = float(target.ranges.most_reward), float(target.ranges.heaviest)
        self._best: dict[tuple[int, int], Trial] = {}
        self._ranked: list[Trial] | None = None

    def add(self, trials: Iterable[Trial]) -> None:
        """A newcomer wins a tie unless it is larger, so that the search can drift."""
        for trial in trials:
            kind = self._kind(trial)
            holder = self._best.get(kind)
            if holder is None or self._beats(trial, holder):
                self._best[kind], self._ranked = trial, None

    def ranked(self) -> list[Trial]:
        """The best first."""
        if self._ranked is None:
            self._ranked = sorted(self._best.values(), key=self.fitness, reverse=True)
        return self._ranked

    def pick(self, random: Random) -> Trial:
        """Any trial, but one of the best few more often than not."""
        ranked = self.ranked()
        return ranked[int(len(ranked) * random.random() ** 4)]

    def fitness(self, trial: Trial) -> float:
        fitness = float(self._target.fitness(trial.benchmark, trial.reward))
        if self._target.goal == "regret":  # a needless request would ride on the draws' noise
            fitness -= abs(fitness) * SIZE_PENALTY * trial.scenario.size
        return fitness

    def _beats(self, trial: Trial, holder: Trial) -> bool:
        old = self.fitness(holder)
        gain, noise = self.fitness(trial) - old, 1e-7 * abs(old)
        return gain > noise or (
            gain >= -noise / 100 and trial.scenario.size <= holder.scenario.size
        )

    def _kind(self, trial: Trial) -> tuple[int, int]:
        halvings = math.log2(self._most / trial.benchmark) if trial.benchmark > 0 else SIZES
        size = int(min(halvings, SIZES))
        if self._target.goal == "regret":
            return size, len(trial.scenario.phases)
        levels = self._problem.bounds.wear_min, self._heaviest, self._problem.budget / 2
        return size, sum(trial.remaining >= level for level in levels)
