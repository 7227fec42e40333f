"""One attack from start to end: search, polish, bound, replay and shrink."""

import time
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from importlib import import_module

from adversary.attacks import shrinking
from adversary.attacks.allowance import Allowance
from adversary.attacks.interrupts import noting_interrupt
from adversary.attacks.result import Attack, Bound, Outcome
from adversary.attacks.scripts.evaluation import Candidate, evaluate, replay
from adversary.attacks.scripts.evolution import CLIMBERS, evolve
from adversary.attacks.scripts.families import families
from adversary.attacks.target import Target
from adversary.workers import Map
from reference import Augmented

LONGEST_LP = 10_000
LONGEST_MILP = 24
LONGEST_CLOSING, LONGEST_CLOSING_BLEND = 16, 5
"""Up to these horizons a MILP may close, so it gets most of the time. The second: Algorithm 2."""

SAMPLE_ROUNDS = 400
EVALUATIONS_A_MILP = 2_000
"""With a number of evaluations and no clock, what one more wear's MILP counts for."""


class Campaign:
    """Whenever a stage is interrupted, what it has found so far is kept."""

    def __init__(
        self, target: Target, seed: int, spread: Map = map, climbers: int = CLIMBERS
    ) -> None:
        self.target, self._seed, self._spread, self._climbers = target, seed, spread, climbers
        self._best: Candidate | None = None
        self._explored: Outcome | None = None
        self._bounds: dict[Fraction, tuple[float, bool]] = {}  # by wear; and whether it is final

    def run(self, allowance: Allowance, *, bound: bool) -> Attack:
        target, interrupted = self.target, False
        bounding = bound and target.ours and target.problem.horizon <= LONGEST_MILP
        if bounding:
            import_module("adversary.attacks.scripts.milp_bound")  # before the time is shared out
        to_shrink = min(allowance.seconds / 12, 3)
        reserve = self._replay_seconds() + to_shrink
        searching = allowance.lasting(max(allowance.seconds - reserve, allowance.seconds / 4))
        try:
            self._search_all(searching, bounding)
        except KeyboardInterrupt:
            interrupted = True
        with noting_interrupt() as pressed:
            worst = self.worst()
        interrupted |= pressed.is_set()
        smallest = worst if worst.value > 0 else None
        try:
            if smallest:
                seconds = 1 if interrupted else max(allowance.seconds, to_shrink / 2)
                smallest = shrinking.smallest(target, worst, allowance.lasting(seconds), self._seed)
        except KeyboardInterrupt:
            interrupted = True
        names = target.goal, target.benchmark, target.factor
        return Attack(*names, worst, smallest, self._bound_for(worst), interrupted)

    def search(self, allowance: Allowance) -> None:
        """Evolve scripts, then polish the best by LP for as long as that helps."""
        target, horizon = self.target, self.target.problem.horizon
        # With less time, loading CVXPY and solving cost more than polishing gains.
        roomy = allowance.seconds >= 3 + horizon / 300 or horizon <= LONGEST_MILP
        polishing = roomy and horizon <= LONGEST_LP
        part = allowance.share(time=0.85 if polishing else 1)
        self._keep(evolve(target, part, self._seed, self._spread, self._climbers))
        if polishing:
            from adversary.attacks.scripts.lp_polish import polished

            for _ in range(5):
                before = self.best
                self._keep(polished(target, before, allowance.lasting(allowance.seconds + 0.1)))
                gain = self.best.value - before.value
                if gain <= abs(before.value) / 1000 or not allowance.seconds:
                    break

    @property
    def best(self) -> Candidate:
        if self._best is None:  # interrupted before anything ran at the full horizon
            [self._best] = evaluate(self.target, [next(families(self.target))])
        return self._best

    def worst(self) -> Outcome:
        target, best = self.target, self.best
        first, second = replay(target, best), None
        if target.score(first) < best.value - abs(best.value) / 1000 - target.grid:
            # What tied in floats did not in rationals, as when eta is tiny beside the multiplier.
            second = replay(target, *evaluate(replace(target, ties=False), [best.script]))
        return max(filter(None, (first, second, self._explored)), key=target.score)

    def _search_all(self, allowance: Allowance, bounding: bool) -> None:
        horizon = self.target.problem.horizon
        closing = LONGEST_CLOSING_BLEND if self.target.policy is Augmented else LONGEST_CLOSING
        alone = not bounding and horizon > shrinking.LONGEST
        searching = 1 if alone else 0.2 if bounding and horizon <= closing else 0.7
        self.search(allowance.share(time=searching))
        # A case that the bound does not cover is worth having if none that it covers is positive.
        if not bounding or self.best.value <= float(self.target.grid):
            few = allowance.share(time=0.1 if bounding else 1, evaluations=0.1)
            self._explored = shrinking.explore(self.target, few, self._seed)
        if bounding:
            self._bound(allowance)

    def _keep(self, candidates: Iterable[Candidate]) -> None:
        noise = float(self.target.grid) / 100
        for candidate in candidates:
            if self._best is None or candidate.value > self._best.value + noise:
                self._best = candidate

    def _replay_seconds(self) -> float:
        """Time a short replay. It also shows at once if the policy fails, cheats or is random."""
        horizon = self.target.problem.horizon
        sample = self.target.lasting(min(horizon, SAMPLE_ROUNDS))
        [candidate] = evaluate(sample, [next(families(sample))])
        start = time.time()
        replay(sample, candidate)
        return 1.5 * (time.time() - start) * horizon / sample.problem.horizon

    def _bound(self, allowance: Allowance) -> None:
        """A MILP for the best candidate's wear, for the heaviest, and for others as time allows."""
        from adversary.attacks.scripts.milp_bound import solve_for_bound

        needed = {self.best.script.wear, self.target.heaviest}
        wears = dict.fromkeys([self.best.script.wear, *self.target.round_wears()])
        for done, wear in enumerate(wears):
            spare = allowance.seconds > 1 and allowance.evaluations >= EVALUATIONS_A_MILP * done
            if wear not in needed and not spare:
                return
            seconds = allowance.seconds * (0.7 if done + 1 < len(needed) else 1)
            part = allowance.lasting(max(seconds, 1))
            found, bound, finished = solve_for_bound(self.target, wear, self.best, part)
            self._keep(found)
            if bound is not None and (finished or wear in {*needed, self.best.script.wear}):
                self._bounds[wear] = bound, finished

    def _bound_for(self, worst: Outcome) -> Bound | None:
        if not self._bounds:
            return None
        values, finished = zip(*self._bounds.values(), strict=True)
        bound = Bound(max(values), tuple(sorted(self._bounds)), all(finished))
        # An exact instance above the bound would show that the solver had lost its way.
        return None if bound.covers(worst.instance) and worst.value > bound.value else bound
