"""`attack` and `frontier`."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Literal

from adversary.attacks.allowance import Allowance
from adversary.attacks.campaign import Campaign
from adversary.attacks.result import Attack, Frontier
from adversary.attacks.scripts.evolution import CLIMBERS
from adversary.attacks.target import aim_at
from adversary.attacks.tradeoff import survey, targets
from adversary.workers import workers
from reference import Guard, InputError, Number, PolicyFactory, Problem, Settings
from reference.numbers import as_number, exact


def attack(
    policy: PolicyFactory,
    problem: Problem,
    settings: Settings | None = None,
    *,
    goal: Literal["gap", "consistency"] = "gap",
    factor: Number | str | None = None,
    retiring: bool = True,
    bound: bool = True,
    seconds: float | None = None,
    evaluations: int | None = None,
    seed: int = 0,
    jobs: int = 1,
    scheduler: str | None = None,
) -> Attack:
    """Build requests that make OPT - factor * ALG, or ADV - (1 + epsilon) * ALG, large.

    `factor` is 1 by default. OPT may retire early unless `retiring` is false. With `evaluations`
    and no `seconds`, the seed alone fixes the result. Ctrl-C ends the search and keeps the best.
    Without `bound`, a short horizon's time goes to a wider search, and none to the MILP.
    """
    allowance = Allowance.starting_now(seconds, evaluations, usual=10)
    if goal not in ("gap", "consistency"):
        raise InputError(f"no goal is named {goal!r}; choose gap or consistency")
    if goal == "consistency" and factor is not None:
        raise InputError("consistency takes no factor; its factor is 1 + epsilon")
    multiple = Fraction(1) if factor is None else exact(as_number(factor))
    if multiple <= 0:
        raise InputError(f"factor is {factor}; it must be positive")
    target = aim_at(policy, problem, settings or Settings(), goal, multiple, retiring)
    with workers(jobs=jobs, scheduler=scheduler) as spread:
        climbers = CLIMBERS if evaluations else max(CLIMBERS, jobs)
        return Campaign(target, seed, spread, climbers).run(allowance, bound=bound)


def frontier(
    problem: Problem,
    settings: Settings | None = None,
    *,
    epsilons: Iterable[Number | str],
    guards: Iterable[type[Guard]] | None = None,
    retiring: bool = True,
    seconds: float | None = None,
    evaluations: int | None = None,
    seed: int = 0,
    jobs: int = 1,
    scheduler: str | None = None,
) -> Frontier:
    """The worst OPT / ALG found for Algorithm 2, for each guard and epsilon, and for its ROB.

    `seconds` is for them all, and `evaluations` for each. By default every guard is tried,
    the exact one only where its game can be solved.
    """
    allowance = Allowance.starting_now(seconds, evaluations, usual=60)
    cells = targets(problem, settings or Settings(), epsilons, guards, retiring)
    with workers(jobs=jobs, scheduler=scheduler) as spread:
        return survey(cells, allowance, seed, spread, jobs)
