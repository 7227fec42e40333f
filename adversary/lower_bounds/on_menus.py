"""The adversaries that offer only the two ends of each line. No ratio is safe from them."""

import math
from fractions import Fraction

from adversary.display import show_number
from adversary.lower_bounds import phases, plans
from adversary.lower_bounds.duel import Duel, duel
from adversary.lower_bounds.hypotheses import check_phase, checked_margin, checked_problem
from reference import InputError, Menu, Number, PolicyFactory, Problem, Settings


def force_ratio(
    policy: PolicyFactory, problem: Problem, settings: Settings | None, margin: Number | str
) -> Duel:
    """A policy that does not take a line in full earns nothing of it."""
    problem = checked_problem(problem)
    settings, margin = (settings or Settings()).filled(problem), checked_margin(margin)
    if phases.forced_share(problem, settings.epsilon, 0, 1) == 1:
        raise InputError("the budget pays for every request in full; the bound needs it to bind")
    growth, rounds = plans.round_growth(phases.least_growth_on_menus(margin)), [1] * problem.horizon
    for lengths in plans.shortened(problem, rounds, growth), rounds:
        plan = plans.rising_plan(problem, settings.epsilon, 0, lengths, growth)
        result = duel(policy, problem, settings, plan, math.inf, margin, Menu)
        if result.ratio >= result.assured:
            break
    return result


def force_tradeoff(
    policy: PolicyFactory,
    problem: Problem,
    settings: Settings | None,
    margin: Number | str,
    phase: int | None,
) -> Duel:
    """A consistent policy must take each draining offer, and has nothing for the rising lines."""
    problem = checked_problem(problem)
    settings, margin = (settings or Settings()).filled(problem), checked_margin(margin)
    check_phase(problem, phase)
    draining = math.ceil(phases.spare_budget(problem) / phases.reach(problem))
    rounds, longest = problem.horizon - draining, plans.longest_phase(problem)
    if rounds < 1:
        raise InputError("the bound needs the advice to spend its spare budget before round T")
    full = plans.even_lengths(rounds, phase) if phase else plans.few_lengths(rounds, longest)
    share = margin / 2
    if phases.share_when_drained(problem, draining, full[-1]) > share:
        raise InputError(f"phase {phase} is too long for a margin of {show_number(margin)}")
    growth = plans.round_growth(phases.least_growth(share, Fraction(1, 2)))
    for lengths in [full] if phase else [plans.few_lengths(rounds, rounds), full]:
        plan = plans.rising_phases(problem, lengths, growth, share)
        plan[:0] = plans.draining_phases(
            problem, settings.epsilon, draining, plan[0].worth / growth
        )
        result = duel(policy, problem, settings, plan, math.inf, margin, Menu)
        if result.inconsistent or result.ratio >= result.assured:
            break
    return result
