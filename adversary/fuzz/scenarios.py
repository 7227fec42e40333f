"""The attack's scenarios as cases: phases of offers that are priced by probing the policy.

One change to a scenario reprices every round, which edits of single requests cannot do.
"""

from dataclasses import replace
from fractions import Fraction
from itertools import groupby, islice
from typing import NamedTuple

from adversary.attacks.aiming import aim_at
from adversary.attacks.phases.black_box import Answers
from adversary.attacks.phases.evaluation import Trial, evaluate
from adversary.attacks.phases.families import families, random_scenario
from adversary.attacks.phases.mutation import mutated
from adversary.attacks.phases.scenario import Scenario
from adversary.attacks.request_space import RequestSpace
from adversary.attacks.result import RequestClass
from adversary.attacks.target import Target
from adversary.fuzz.corpus import Corpus, Sample
from adversary.fuzz.coverage import TooManyDigits
from adversary.fuzz.draft import Draft
from adversary.fuzz.heights import Height
from adversary.fuzz.space import Case
from reference import Curve, PolicyFactory
from reference.numbers import exact

MOST_FAMILIES = 60

LONGEST_REPLAYED = 50
"""The most rounds for a policy that cannot be copied, since each probe replays its run."""

KEPT = 6


class _Tried(NamedTuple):
    height: float
    rehearsal: Trial


def climb_in_phases(
    corpus: Corpus, policy: PolicyFactory, case: Case, measure: Height, runs: int
) -> None:
    """On this case's problem and coins: the classic scenarios, then mutations of the lowest."""
    target = _target(corpus, policy, case)
    if target is None:
        return
    random, answers = corpus.random, Answers()
    classics = dict.fromkeys(map(_unpadded, families(target)))
    starts = islice(classics, min(MOST_FAMILIES, 2 * runs // 3))
    lowest: list[_Tried] = []

    def parent() -> Trial:
        return lowest[int(len(lowest) * random.random() ** 3)].rehearsal

    for _ in range(runs):
        scenario = next(starts, None)
        if scenario is None and lowest:
            scenario = mutated(parent(), parent(), target, random)
        scenario = _unpadded(scenario or random_scenario(target, random))
        rehearsal = _rehearse(corpus, target, scenario, answers)
        if rehearsal:
            height = measure(_judged(corpus, target, case, rehearsal))
            others = [each for each in lowest if each.height != height]
            lowest = sorted([_Tried(height, rehearsal), *others], key=lambda t: t.height)[:KEPT]


def _unpadded(scenario: Scenario) -> Scenario:
    """Many points on one line make OPT a subset sum, which a claim would take seconds to solve."""
    return scenario._replace(phases=tuple(phase._replace(padding=0) for phase in scenario.phases))


def _target(corpus: Corpus, policy: PolicyFactory, case: Case) -> Target | None:
    """None if the policy cannot be probed at a fair cost."""
    space, problem = corpus.space, case.instance.problem
    requests: RequestClass = "concave" if space.concave else "any" if space.curves else "menus"
    try:
        with corpus.tracer.aside():
            target = aim_at(
                policy, problem, case.settings, "gap", Fraction(1), True, requests=requests
            )
            target = replace(target, digits=4)
            affordable = target.habits.copyable or problem.horizon <= LONGEST_REPLAYED
            return target if affordable and not target.whole else None
    except (Exception, TooManyDigits):  # A policy need not work in floats.
        return None


def _rehearse(corpus: Corpus, target: Target, scenario: Scenario, answers: Answers) -> Trial | None:
    """In floats, and not judged: only the case made from it is."""
    try:
        with corpus.tracer.aside():
            return evaluate(target, scenario, answers=answers)
    except (Exception, TooManyDigits):
        return None


def _judged(corpus: Corpus, target: Target, case: Case, rehearsal: Trial) -> Sample:
    """Run what the rehearsal offered. The draft keeps it within the strategy's limits."""
    draft, space, start = Draft(corpus.space, case), RequestSpace(target), 0
    for (request, advice), rounds in groupby(
        zip(rehearsal.requests, rehearsal.advice, strict=True)
    ):
        span = range(start, start + len(list(rounds)))
        draft.offer(span, space.exact_request(request).points, curve=isinstance(request, Curve))
        draft.advise(span, exact(advice))
        start = span.stop
    return corpus.run(draft.case(case.settings.seed))
