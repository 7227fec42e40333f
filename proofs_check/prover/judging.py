"""Whether one exact run breaks a claim. Every refutation is decided here, on Fractions."""

from dataclasses import replace
from operator import call
from typing import Any, NamedTuple

from adversary.play.legality import offence
from proofs_check.prover.books import OPTIONAL, Books
from proofs_check.prover.task import Task
from reference import Curve, Instance, Request, Settings
from reference.numbers import exact
from reference.requests import is_concave


class Break(NamedTuple):
    round: int  # 0: before the first
    how: str


def first_break(task: Task, instance: Instance, settings: Settings) -> Break | None:
    """None if the claim holds at every moment, or if the run does not meet its hypotheses."""
    problem = instance.problem
    if not instance.is_exact or not all(_fits(task, instance, r) for r in set(instance.requests)):
        return None
    windowed = settings.window is not None and not task.any_rob_and_adviser
    if windowed or not issubclass(settings.guard, task.guard):
        return None
    kept = OPTIONAL if instance.advice else ["offered"]
    books = Books(task, problem, as_given(settings, instance), kept, call)
    if task.assuming and not task.assuming(books.moment()):
        return None
    if not task.claim(books.moment()):
        return Break(0, "the claim fails before the first round")
    advice = instance.advice_by_round
    for number, (request, hint) in enumerate(zip(instance.requests, advice, strict=True), 1):
        remaining = books.remaining
        step = books.play(request, hint, call)
        if reason := offence(request, problem.bounds, remaining, step.action):
            return Break(number, f"in round {number}, {reason}")
        if books.tally is not None:
            books.tally.add(request, step, books.moment())
        if not task.claim(books.moment()):
            return Break(number, f"the claim fails after round {number} of {problem.horizon}")
    return None


def as_given(settings: Settings, instance: Instance) -> Settings:
    """With exact numbers throughout, and the defaults in place of those that were not given."""
    numbers: dict[str, Any] = settings.parameters(instance.problem)._asdict()
    for name in numbers:
        if (given := getattr(settings, name)) is not None:
            numbers[name] = exact(given)
    return replace(settings, **numbers)


def _fits(task: Task, instance: Instance, request: Request) -> bool:
    if task.requests == "full-range":
        wear_max = instance.problem.bounds.wear_max
        return isinstance(request, Curve) and request.points[-1].wear == wear_max
    return task.requests == "any" or is_concave(request)
