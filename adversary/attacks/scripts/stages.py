"""The stages that work on scripts: evolve, polish, bound and replay."""

import sys
import time
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from adversary.attacks.allowance import Allowance
from adversary.attacks.result import Bound, Outcome
from adversary.attacks.scripts.evaluation import Candidate, evaluate, replay
from adversary.attacks.scripts.evolution import evolve
from adversary.attacks.scripts.families import families
from adversary.attacks.target import Target
from adversary.workers import Map

LONGEST_LP = 10_000
LONGEST_MILP = 24

EVALUATIONS_A_MILP = 2_000
"""With a number of evaluations and no clock, what one more wear's MILP counts for."""


class ScriptSearch:
    """Whenever a stage is interrupted, what it has found so far is kept."""

    def __init__(self, target: Target, seed: int, spread: Map, climbers: int) -> None:
        self._target, self._seed, self._spread, self._climbers = target, seed, spread, climbers
        self._bounds: dict[Fraction, tuple[float, bool]] = {}  # by wear; and whether it is final
        self.best: Candidate | None = None

    def run(self, allowance: Allowance, *, rival: float, patience: float) -> None:
        """Evolve scripts, then polish the best by LP for as long as that helps.

        Give up if, after the share `patience` of the time, the best is no higher than `rival`.
        """
        target, horizon = self._target, self._target.problem.horizon
        # With less time, loading CVXPY and solving cost more than polishing gains.
        loading = 0 if "cvxpy" in sys.modules else 3
        roomy = allowance.seconds >= loading + horizon / 300 or horizon <= LONGEST_MILP
        polishing = roomy and horizon <= LONGEST_LP
        review = allowance.share(time=patience).deadline
        part = allowance.share(time=0.85 if polishing else 1)
        for candidate in evolve(target, part, self._seed, self._spread, self._climbers):
            best = self._keep([candidate])
            if time.time() > review and best.value <= rival:
                return
        if polishing:
            self._polish(allowance)

    def bound(self, allowance: Allowance) -> None:
        """A MILP for the best candidate's wear, for the heaviest, and for others as time allows."""
        from adversary.attacks.scripts.milp_bound import solve_for_bound

        best = self._keep([])
        needed = {best.script.wear, self._target.ranges.heaviest}
        wears = dict.fromkeys([best.script.wear, *self._target.ranges.round_wears()])
        for done, wear in enumerate(wears):
            spare = allowance.seconds > 1 and allowance.evaluations >= EVALUATIONS_A_MILP * done
            if wear not in needed and not spare:
                return
            seconds = allowance.seconds * (0.7 if done + 1 < len(needed) else 1)
            part = allowance.lasting(max(seconds, 1))
            found, bound, finished = solve_for_bound(self._target, wear, best, part)
            best = self._keep(found)
            if bound is not None and (finished or wear in {*needed, best.script.wear}):
                self._bounds[wear] = bound, finished

    def bound_beside(self, worst: Outcome) -> Bound | None:
        """The bound over all the wears that were solved, unless this case shows it to be false."""
        if not self._bounds or self.best is None:
            return None
        values, finished = zip(*self._bounds.values(), strict=True)
        bound = Bound(max(values), tuple(sorted(self._bounds)), all(finished))
        # An exact instance above the bound would show that the solver had lost its way.
        return None if bound.covers(worst.instance) and worst.value > bound.value else bound

    def outcome(self) -> Outcome:
        """The best script, replayed in rationals."""
        target, best = self._target, self._keep([])
        first = replay(target, best)
        reached = target.score(first) if target.goal == "ratio" else first.value
        if (
            reached >= best.value - abs(best.value) / 1000 - target.ranges.reward_grid
            or target.requests == "concave"
        ):
            return first
        # What tied in floats did not in rationals, as when eta is tiny beside the multiplier.
        second = replay(target, *evaluate(replace(target, ties=False), [best.script]))
        return max(first, second, key=target.score)

    def _polish(self, allowance: Allowance) -> None:
        from adversary.attacks.scripts.lp_polish import polished

        for _ in range(5):
            before = self._keep([])
            after = self._keep(
                polished(self._target, before, allowance.lasting(allowance.seconds + 0.1))
            )
            if after.value - before.value <= abs(before.value) / 1000 or not allowance.seconds:
                break

    def _keep(self, candidates: Iterable[Candidate]) -> Candidate:
        """The best so far, these included."""
        noise = float(self._target.ranges.reward_grid) / 100
        for candidate in candidates:
            if self.best is None or candidate.value > self.best.value + noise:
                self.best = candidate
        if self.best is None:
            [self.best] = evaluate(self._target, [next(families(self._target))])
        return self.best
