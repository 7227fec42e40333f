"""Stringing phases together: how long each is, and what the first is worth."""

import math
from fractions import Fraction

from adversary.lower_bounds import phases
from adversary.lower_bounds.phases import Phase
from reference import InputError, Number, Problem
from reference.numbers import MAX_EXPONENT

MAX_PLAN_DIGITS = 10_000
"""The most digits that a reward may need. Exact runs on longer numbers take too long."""


def best_opening(problem: Problem, epsilon: Number, last: int = 1) -> int:
    """The length of opening that forces the largest ratio: 0, or S/h rounded either way."""
    rounds = phases.spare_budget(problem) / phases.reach(problem)
    options = [min(j, problem.horizon - 1) for j in (0, math.floor(rounds), math.ceil(rounds))]
    return min(options, key=lambda j: phases.forced_share(problem, epsilon, j, last))


def best_retiring_opening(problem: Problem) -> int:
    """The number of rounds in which advice that retires spends the most: B/hi, rounded."""
    rounds = problem.budget / problem.bounds.wear_max
    options = [min(max(j, 1), problem.horizon) for j in (math.floor(rounds), math.ceil(rounds))]
    return max(options, key=lambda j: phases.retiring_wear(problem, j))


def longest_phase(problem: Problem) -> int:
    """The most rounds in which a plan that lasts can play the top of the line."""
    return math.floor(phases.spare_budget(problem) / phases.reach(problem))


def even_lengths(rounds: int, longest: int) -> list[int]:
    """The fewest lengths, at most `longest` and as equal as can be, that add up to `rounds`."""
    count = -(-rounds // longest)
    return [rounds // count + (index < rounds % count) for index in range(count)]


def few_lengths(rounds: int, longest: int) -> list[int]:
    """Long phases between two single rounds. The first of these catches most policies."""
    return [1] if rounds == 1 else [1, *even_lengths(rounds - 2, longest), 1]


def round_growth(least: Number) -> Fraction:
    """The next power of ten, so that rewards stay short to write."""
    growth = Fraction(10)
    while growth < least:
        growth *= 10
    return growth


def shortened(problem: Problem, lengths: list[int], growth: Number) -> list[int]:
    """`lengths`, with its later phases merged until a file can hold every reward.

    Nothing is proved of the result, but few policies outlast it.
    """
    dilution = problem.horizon * max(phases.reach(problem), 1)
    room = phases.largest_reward(problem) * 10**MAX_EXPONENT / dilution
    count = 1
    while count < len(lengths) and growth ** (count + 1) <= room:
        count += 1
    if count == len(lengths) or count < 3:
        return lengths[:count]
    return [*lengths[: count - 2], sum(lengths[count - 2 : -1]), lengths[-1]]


def rising_plan(
    problem: Problem, epsilon: Number, opening_rounds: int, lengths: list[int], growth: Number
) -> list[Phase]:
    """The opening, if it has rounds, and then a rising phase for each of `lengths`."""
    share = phases.forced_share(problem, epsilon, opening_rounds, lengths[-1])
    plan = rising_phases(problem, lengths, growth, share)
    if not opening_rounds:
        return plan
    advice_wear = phases.lasting_wear(problem, opening_rounds)
    return [phases.opening(opening_rounds, advice_wear, plan[0].worth / growth, epsilon), *plan]


def rising_phases(
    problem: Problem, lengths: list[int], growth: Number, share: Number
) -> list[Phase]:
    """They start so low that no reward passes `largest_reward`."""
    _check_digits(len(lengths), growth)
    worth = phases.largest_reward(problem) * min(lengths) / growth ** len(lengths)
    low_price = problem.bounds.reward_max / problem.pace / 10  # the default mu1 is five times this
    while phases.rising(problem, lengths[0], worth, growth, share).advice() > low_price:
        worth /= 10
    plan = []
    for rounds in lengths:
        plan.append(phases.rising(problem, rounds, worth, growth, share))
        worth = plan[-1].worth
    return plan


def draining_phases(problem: Problem, epsilon: Number, rounds: int, most: Number) -> list[Phase]:
    """Each is too large to refuse. Together they are worth at most `most`."""
    _check_digits(rounds, 1 + epsilon)
    worths, total = [], 0
    for _ in range(rounds):
        worths.append(math.floor(phases.refusable(epsilon, total)) + 1)
        total += worths[-1]
    unit = min(most, phases.largest_reward(problem)) / round_growth(total)
    return [phases.draining(problem, rounds, unit * worth) for worth in worths]


def _check_digits(count: int, growth: Number) -> None:
    above, below = growth.as_integer_ratio()
    digits = count * (math.log10(above) - math.log10(below))
    if digits > MAX_PLAN_DIGITS:
        raise InputError(
            f"it takes {count:,} phases to catch this policy, whose rewards need {digits:,.0f} "
            f"digits; the limit is {MAX_PLAN_DIGITS:,}: use a shorter horizon or a larger budget"
        )
