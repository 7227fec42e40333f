"""Short instances: Hypothesis's search over all menus and curves, and the smallest case."""

from contextlib import suppress
from dataclasses import replace

from adversary.attacks.allowance import Allowance
from adversary.attacks.result import Outcome
from adversary.attacks.scripts.evaluation import Candidate, evaluate, replay
from adversary.attacks.scripts.evolution import by_value, evolve
from adversary.attacks.target import Target
from reference import Instance, Number

LONGEST = 12
"""The longest horizon that is handed to Hypothesis."""

HORIZONS = (*range(1, 9), 10, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256)


class _OutOfTime(BaseException):
    """Hypothesis would take an `Exception` for a failure, and start to shrink."""


def explore(target: Target, allowance: Allowance, seed: int) -> Outcome | None:
    """The worst instance that Hypothesis finds."""
    unreachable = target.problem.horizon * target.problem.bounds.reward_max
    return max(_tried(target, unreachable, allowance, seed), key=by_value, default=None)


def smallest(target: Target, worst: Outcome, allowance: Allowance, seed: int) -> Outcome:
    """The fewest rounds found, at the same budget per round, in which the value is positive."""
    allowance = replace(allowance, evaluations=min(allowance.evaluations, 1000))
    best = _shortest_script(target, allowance, seed) or worst
    if len(best.trace.steps) == target.problem.horizon and best.value > worst.value:
        best = worst
    for horizon in range(min(len(best.trace.steps), target.problem.horizon - 1), 0, -1):
        tried = _tried(target.lasting(horizon), 0, allowance.share(evaluations=0.1), seed)
        if not tried or tried[-1].value <= 0:
            break
        best = tried[-1]  # Hypothesis plays the simplest one last
    return best


def _shortest_script(target: Target, allowance: Allowance, seed: int) -> Outcome | None:
    for horizon in HORIZONS:
        short = target.lasting(horizon)
        if horizon > target.problem.horizon or not allowance.seconds:
            break
        if not (target.whole and short.problem.budget % 1):
            tries = replace(allowance, evaluations=min(allowance.evaluations, 100 * horizon))
            if found := _rounded(short, max(evolve(short, tries, seed), key=by_value)):
                return found
    return None


def _rounded(target: Target, candidate: Candidate) -> Outcome | None:
    """The script on the coarsest grid that leaves its value positive."""
    for digits in range(target.digits + 1) if candidate.value > 0 else ():
        coarse = replace(target, digits=digits)
        outcome = replay(coarse, *evaluate(coarse, [candidate.script]))
        if outcome.value > 0:
            return outcome
    return None


def _tried(target: Target, limit: Number, allowance: Allowance, seed: int) -> list[Outcome]:
    """What Hypothesis tries as it climbs towards `limit`, and shrinks once it is past it."""
    examples, seen = int(min(allowance.evaluations, 2000)), list[Outcome]()
    if target.problem.horizon > LONGEST or target.whole or not examples or not allowance.seconds:
        return seen
    from adversary.fuzz.falsification import falsify
    from adversary.fuzz.generators import Case, cases

    def slack(case: Case) -> Number:
        if not allowance.seconds:
            raise _OutOfTime
        instance = case.instance if target.advised else with_advice(case.instance, None)
        seen.append(target.replay(instance, "Hypothesis"))
        return limit - seen[-1].value

    with suppress(_OutOfTime):
        strategy = cases(problem=target.problem, settings=target.settings)
        falsify(strategy, slack, seed=seed, examples=examples)
    return seen


def with_advice(instance: Instance, advice: Number | None) -> Instance:
    budget, _, bounds = instance.problem
    return Instance(instance.requests, budget, bounds=bounds, advice=advice)
