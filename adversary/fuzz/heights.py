"""What a climb lowers: the slack, in a unit that leaves no cheap way down."""

import math
from collections.abc import Callable, Iterable
from itertools import islice

from adversary.fuzz.corpus import Corpus, Sample
from adversary.fuzz.variables import problem_variables
from reference import Number, Trace

Unit = Callable[[Trace], Number]
Height = Callable[[Sample], float]


def no_unit(trace: Trace) -> Number:
    return 1


def reward_earned(trace: Trace) -> Number:
    return trace.reward


def height(unit: Unit, *, zero_is_low: bool) -> Height:
    """The slack in some unit. A difference of rewards would otherwise fall with the rewards.

    Zero is the slack of a tight case, but also of one where nothing happens.
    """

    def measure(sample: Sample) -> float:
        _, trace, slack, *_ = sample.trial
        if trace is None or slack is None or not (slack or zero_is_low):
            return math.inf
        size = unit(trace)
        return float(max(min(slack / size, 1e300), -1e300)) if size else math.inf

    return measure


def likely_units(corpus: Corpus, samples: Iterable[Sample]) -> list[Unit]:
    """Double the rewards of a few runs, and see whether the slack stays or doubles too."""
    factors = []
    for sample in islice((each for each in samples if each.trial.slack), 4):
        draft = corpus.draft(sample)
        for name, value, assign in list(problem_variables(draft)):
            if name == "unit of reward":
                assign(draft, 2 * value)
                doubled = corpus.run(draft.case(corpus.coins())).trial.slack
                factors.append((doubled or 0) / (sample.trial.slack or 1))
    if factors.count(1) > factors.count(2):
        return [no_unit]
    if factors.count(2) > factors.count(1):
        return [reward_earned, reward_earned, no_unit]
    return [reward_earned, no_unit]
