"""Any problem and any settings, and what the model assumes of them."""

from typing import Any

from proofs_check.logic import terms
from proofs_check.logic.terms import FALSE, TRUE, Formula
from proofs_check.prover.any_request import Source
from proofs_check.prover.state import Resolve, as_number
from proofs_check.prover.task import Task
from proofs_check.symbolic.symbols import as_formula
from reference import Bounds, Problem, Settings

WHOLE = ("T", "seed", "bisection")


def source(resolve: Resolve = lambda term: term) -> Source:
    def number(name: str) -> Any:
        term = terms.lone(terms.variable(name, whole=name in WHOLE))
        return as_number(resolve(term), TRUE if name in WHOLE else FALSE)

    return number


def any_problem(number: Source) -> Problem:
    """The budget is rho*T, so that the pace is one variable."""
    bounds = Bounds(*map(number, ("lo", "hi", "fmax", "l", "u")))
    return Problem(number("rho") * number("T"), number("T"), bounds)


def any_settings(number: Source, task: Task) -> Settings:
    numbers = {name: number(name) for name in ("mu1", "eta", "mu_max", "epsilon", "seed")}
    return Settings(**numbers, guard=task.guard, bisection=number("bisection") > 0)


def assumptions() -> dict[Formula, str]:
    """All that `Problem.check` and `Settings` ask."""
    number = source()
    budget, horizon, (lo, hi, reward_max, rate_min, rate_max) = any_problem(number)
    named = {
        "T >= 1": horizon >= 1,
        "lo > 0": lo > 0,
        "lo <= hi": lo <= hi,
        "B >= T*lo": (budget >= horizon * lo) & (number("rho") >= lo),
        "fmax >= 0": reward_max >= 0,
        "l >= 0": rate_min >= 0,
        "l <= u": rate_min <= rate_max,
        **{f"{name} >= 0": number(name) >= 0 for name in ("mu1", "mu_max")},
        **{f"{name} > 0": number(name) > 0 for name in ("eta", "epsilon")},
    }
    return {as_formula(fact): name for name, fact in named.items()}
