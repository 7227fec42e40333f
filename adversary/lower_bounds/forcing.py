"""The three adversaries, and the ratio that two of them force."""

import math
from dataclasses import replace

from adversary.display import show_number
from adversary.lower_bounds import phases, plans
from adversary.lower_bounds.duel import Duel, duel
from reference import InputError, Number, PolicyFactory, Problem, Settings
from reference.numbers import as_number, exact


def best_ratio(problem: Problem, epsilon: Number | str | None = None) -> Number:
    """The least OPT / ALG that a deterministic policy can promise on concave requests, at l = 0.

    With `epsilon` the policy must also be consistent with advice that lasts. OPT is the
    full-horizon optimum. The result is at most alpha, or `hedged_ratio`, and equals alpha if S >= H
    and `hedged_ratio` if S/H is whole. Raises `InputError` for a hypothesis that fails.
    """
    problem = _checked(problem)
    level = Settings(epsilon=_exact(1 if epsilon is None else epsilon)).epsilon
    opening = 0 if epsilon is None else plans.best_opening(problem, level)
    return 1 / phases.forced_share(problem, level, opening, 1)


def force_ratio(
    policy: PolicyFactory,
    problem: Problem,
    settings: Settings | None = None,
    *,
    margin: Number | str = "1/100",
    phase: int | None = None,
) -> Duel:
    """Find concave requests on which OPT / ALG is at least (1 - margin)*`best_ratio(problem)`.

    The advice idles throughout. Rewards stay within what a file holds unless the policy is too hard
    to catch there; see `Duel.fits_a_file`. With `phase`, each price is held for about that many
    rounds: the bound is lower, and OPT is large enough to rule out an additive term.
    Raises `InputError` for a hypothesis that fails, or if the policy plays an illegal action.
    """
    return _force(policy, problem, settings, margin, phase, consistent=False)


def force_tradeoff(
    policy: PolicyFactory,
    problem: Problem,
    settings: Settings | None = None,
    *,
    margin: Number | str = "1/100",
    phase: int | None = None,
) -> Duel:
    """Find concave requests, with advice that lasts, on which the policy loses either way.

    It is inconsistent at `settings.epsilon`, or OPT / ALG is at least
    (1 - margin)*`best_ratio(problem, epsilon)`. The rest is as in `force_ratio`.
    """
    return _force(policy, problem, settings, margin, phase, consistent=True)


def force_retirement(
    policy: PolicyFactory,
    problem: Problem,
    settings: Settings | None = None,
    *,
    margin: Number | str = "1/100",
) -> Duel:
    """Find concave requests, with advice that retires, on which the policy loses either way.

    It is inconsistent at `settings.epsilon`, or OPT / ALG is at least 1/margin. The advice must be
    able to spend more than (1 + epsilon)*S above calendar wear. Raises `InputError` if that or
    another hypothesis fails, or if the policy plays an illegal action.
    """
    problem = _checked(problem, needs_spare=False)
    settings, margin = (settings or Settings()).filled(problem), _checked_margin(margin)
    opening = plans.best_retiring_opening(problem)
    if phases.lost_rounds(problem, settings.epsilon, opening) <= 0:
        limit = (1 + settings.epsilon) * phases.spare_budget(problem)
        raise InputError(
            f"the advice can spend at most {show_number(phases.retiring_wear(problem, opening))} "
            f"above calendar wear; the bound needs more than (1 + epsilon)*(B - T*wear_min) = "
            f"{show_number(limit)}"
        )
    plan = plans.retiring_plan(problem, settings.epsilon, margin)
    return duel(policy, problem, settings, plan, math.inf, margin)


def _force(
    policy: PolicyFactory,
    problem: Problem,
    settings: Settings | None,
    margin: Number | str,
    phase: int | None,
    consistent: bool,
) -> Duel:
    problem = _checked(problem)
    filled, allowed = (settings or Settings()).filled(problem), _checked_margin(margin)
    epsilon, longest = filled.epsilon, plans.longest_phase(problem)
    if phase is not None and not (isinstance(phase, int) and 1 <= phase <= longest):
        raise InputError(f"phase is {phase}; this budget allows 1 to {longest} whole rounds")
    best = plans.best_opening(problem, epsilon, phase or 1) if consistent else 0

    def attempt(opening: int, short: bool) -> Duel:
        rounds = problem.horizon - opening
        lengths = plans.even_lengths(rounds, phase) if phase else plans.few_lengths(rounds, longest)
        share = phases.forced_share(problem, epsilon, opening, lengths[-1])
        growth = plans.growth_for(share, allowed)
        if short:
            lengths = plans.shortened(problem, lengths, growth)
        plan = plans.rising_plan(problem, epsilon, opening, lengths, growth)
        return duel(policy, problem, filled, plan, 1 / share, allowed)

    if phase is None:
        bound = 1 / phases.forced_share(problem, epsilon, best, 1)
        duels = [replace(attempt(opening, short=True), bound=bound) for opening in {0, best}]
        if won := [each for each in duels if each.inconsistent or each.ratio >= each.assured]:
            return max(won, key=lambda each: (each.fits_a_file, each.inconsistent, each.ratio))
    return attempt(best, short=False)


def _exact(number: Number | str) -> Number:
    return exact(as_number(number))


def _checked(problem: Problem, needs_spare: bool = True) -> Problem:
    """The problem in exact numbers, if it meets the hypotheses."""
    problem = problem.convert(_exact)
    problem.check()
    lo, hi, reward_max, rate_min, rate_max = problem.bounds
    if rate_min > 0:
        raise InputError(f"rate_min is {show_number(rate_min)}; the bound needs rate_min = 0")
    if reward_max == 0 or rate_max == 0:
        raise InputError("the bound needs reward_max and rate_max above 0")
    if hi == lo:
        raise InputError(f"wear_max and wear_min are both {show_number(lo)}; they must differ")
    if needs_spare and phases.spare_budget(problem) == 0:
        raise InputError("the budget pays for idling alone; the bound needs B > T*wear_min")
    return problem


def _checked_margin(margin: Number | str) -> Number:
    number = _exact(margin)
    if not 0 < number < 1:
        raise InputError(f"margin is {margin}; it must lie between 0 and 1")
    return number
