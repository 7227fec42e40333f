"""The search over scripts: families first, then islands that climb from the best of them."""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, count, islice
from operator import attrgetter, call
from random import Random

from adversary.attacks.allowance import Allowance
from adversary.attacks.offers import LEAST_BATCH, Candidate, evaluate
from adversary.attacks.scripts import Script, answered, families, lengthened, mutated, random_phases
from adversary.attacks.target import Target
from adversary.workers import Map
from reference import Augmented
from reference.numbers import exact

ISLANDS = 4
RUNGS = (250, 2_500, 20_000)
"""A long horizon is first searched at these lengths, where an evaluation is cheap."""

RANDOM_STARTS = 2_500
LONGEST_BATCH = 20_000
BATCH_SPEED, BLEND_SPEED = 10_000, 1_000
"""About how many rounds a batch plays in a second, and with Algorithm 2. It cannot be cut short."""

TASK_ROUNDS = 4_000
"""How often a task goes through the loop over rounds. It then takes a fraction of a second."""

by_value = attrgetter("value")
_Task = Callable[[], list[Candidate]]


def evolve(
    target: Target, allowance: Allowance, seed: int, spread: Map = map, islands: int = ISLANDS
) -> Iterator[Candidate]:
    """Candidates for the full horizon, as they are found. There is always at least one."""
    horizon = target.problem.horizon
    rungs = [*(rung for rung in RUNGS if 3 * rung <= horizon), horizon]
    elite: list[Script] = []
    for done, rung in enumerate(rungs):
        # Each rung gets the same work, so most evaluations go to the shortest.
        weight = 1 / sum(rung / other for other in rungs)
        part = allowance.share(time=1 / (len(rungs) - done), evaluations=weight)
        aim = target if rung == horizon else _miniature(target, rung)
        search = _Search(aim, part, spread, islands)
        for candidate in search.run(elite, seed):
            if rung == horizon:
                yield candidate
        elite = [candidate.script for candidate in search.leaders]


def _miniature(target: Target, horizon: int) -> Target:
    """Over fewer rounds a larger step acts alike, for as long as one step moves prices little."""
    wear, eta = target.heaviest, target.settings.parameters(target.problem).eta
    fine = target.rewards(wear)[1] / (50 * wear**2)
    eta = max(eta, min(eta * target.problem.horizon / horizon, fine))
    return replace(target.lasting(horizon), settings=replace(target.settings, eta=exact(eta)))


class _Search:
    """The tasks depend on the seed and the evaluations, and never on who works on them."""

    def __init__(self, target: Target, allowance: Allowance, spread: Map, islands: int) -> None:
        self.target, self.allowance, self.spread, self.islands = target, allowance, spread, islands
        self.horizon = horizon = target.problem.horizon
        speed = BLEND_SPEED if target.policy is Augmented else BATCH_SPEED
        batched = target.ours and horizon <= min(LONGEST_BATCH, speed * allowance.seconds)
        self.batch = min(128, 10**6 // horizon) if batched else 1
        self.left = allowance.evaluations
        self.leaders: list[Candidate] = []  # one for each island, the best first

    def run(self, elite: list[Script], seed: int) -> Iterator[Candidate]:
        for found in self._results(self._opening(self._starts(elite, Random(seed)))):
            self.leaders = _diverse(self.target, [*self.leaders, *found], self.islands)
            yield self.leaders[0]
        leaders = self.leaders = (self.leaders * self.islands)[: self.islands]
        for wave in count(1):
            tasks = list(self._wave(f"{seed}/{wave}"))
            if not tasks:
                return
            for island, [leaders[island]] in enumerate(self._results(tasks)):
                yield leaders[island]
            leaders.sort(key=by_value, reverse=True)
            if wave % 4 == 0:
                leaders[-1] = leaders[0]

    def _results(self, tasks: Iterable[_Task]) -> Iterator[list[Candidate]]:
        """A long horizon's task cannot be cut short, so stop if another would not end in time."""
        start, waiting = time.time(), iter(tasks)
        # A few at a time, since workers would go on with any that were abandoned.
        groups = iter(lambda: list(islice(waiting, self.islands)), [])
        for found in chain.from_iterable(self.spread(call, group) for group in groups):
            yield found
            taken, start = time.time() - start, time.time()
            if self.allowance.seconds <= (taken if self.horizon > TASK_ROUNDS else 0):
                self.left = 0
                return

    def _starts(self, elite: list[Script], random: Random) -> Iterator[Script]:
        """The likeliest first: a long horizon has time for few, and a miniature can mislead."""
        longer = (script for short in elite for script in lengthened(short, self.horizon))
        known = families(self.target)
        for source, number in ((longer, 1), (known, 1), (longer, 1), (known, 1), (longer, None)):
            yield from islice(source, number)
        if self.horizon <= LONGEST_BATCH:
            yield from known
        for _ in range(0 if elite else RANDOM_STARTS if self.batch > 1 else RANDOM_STARTS // 8):
            yield random_phases(self.target, random)

    def _opening(self, starts: Iterator[Script]) -> Iterator[_Task]:
        """With half of the evaluations, but a few in any case."""
        limit = int(min(max(self.left / 2, 4), 10**6))
        limited, size = islice(starts, limit), max(self.batch, min(TASK_ROUNDS // self.horizon, 8))
        while scripts := list(islice(limited, size)):
            self.left -= len(scripts)
            yield partial(_best_of, self.target, scripts)

    def _wave(self, seed: str) -> Iterator[_Task]:
        evaluations, deadline = self.allowance.evaluations, self.allowance.deadline
        brood = int(min(self.batch, evaluations / 100))
        brood = brood if brood >= LEAST_BATCH else 1
        passes = TASK_ROUNDS * (4 if brood == 1 else 1) / (self.horizon + 30)
        most = max(min(passes, evaluations / (8 * len(self.leaders) * brood)), 1)
        for island, parent in enumerate(self.leaders):
            if generations := int(min(most, max(self.left, 0) / brood)):
                self.left -= generations * brood
                random = Random(f"{seed}/{island}")
                yield partial(_climb, self.target, parent, random, brood, generations, deadline)


def _best_of(target: Target, scripts: list[Script]) -> list[Candidate]:
    return _diverse(target, evaluate(target, scripts), ISLANDS)


def _climb(
    target: Target, best: Candidate, random: Random, brood: int, generations: int, deadline: float
) -> list[Candidate]:
    for _ in range(generations):
        if time.time() > deadline:
            break
        children = [_child(target, best, random) for _ in range(brood)]
        best = max(*evaluate(target, children), best, key=by_value)  # a child wins a tie
    return [best]


def _child(target: Target, parent: Candidate, random: Random) -> Script:
    if not target.ours and random.random() < 0.1:
        return answered(parent.script, parent.worn, random)
    return mutated(parent.script, target, random)


def _diverse(target: Target, candidates: list[Candidate], size: int) -> list[Candidate]:
    """The best of each kind, then the next best. A kind is how much idling earns on average.

    Attacks that retire the policy early start out behind the others, and often end ahead.
    """
    unit = float(target.rewards(target.problem.bounds.wear_min)[1]) / 8 or 1
    ranked = sorted(candidates, key=by_value, reverse=True)
    kinds = [math.ceil(candidate.idle.mean() / unit) for candidate in ranked]
    order = sorted(range(len(ranked)), key=lambda place: kinds.index(kinds[place]) < place)
    return [ranked[place] for place in order[:size]]
