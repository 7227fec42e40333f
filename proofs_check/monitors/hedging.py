"""The three inequalities that `hedged` keeps after every round, on concave requests."""

from collections.abc import Iterator

from proofs_check.monitors.watch import NotApplicableError, Reading, Round, Watch, at_most
from reference import Step
from reference.model import distinct
from reference.repairs.hedged import Hedge, hedged_share, reserve
from reference.requests import is_concave


def _advised(watch: Watch) -> list[tuple[Round, Step]]:
    """Each round, with the advice's step in it."""
    notes = [r.step.note for r in watch.rounds]
    steps = [note.advice for note in notes if isinstance(note, Hedge)]
    if len(steps) < len(notes):
        raise NotApplicableError("not the policy hedged")
    for number, request in distinct(watch.trace.instance.requests):
        if not is_concave(request):
            raise NotApplicableError(f"round {number} is not known to be a concave curve")
    return list(zip(watch.rounds, steps, strict=True))


def keeps_reserve(watch: Watch) -> Iterator[Reading]:
    rounds, problem, epsilon = _advised(watch), watch.problem, watch.parameters.epsilon
    share = hedged_share(problem, epsilon)
    for (number, _, _, step), advice in rounds:
        rounds_left = problem.horizon - number
        idling = rounds_left * watch.bounds.wear_min
        needed = reserve(problem, epsilon, share, rounds_left, advice.remaining - idling)
        yield at_most(number, needed, step.remaining - idling, problem.budget)


def consistent(watch: Watch) -> Iterator[Reading]:
    for (number, _, _, step), advice in _advised(watch):
        ours = (1 + watch.parameters.epsilon) * step.earned
        yield at_most(number, advice.earned, ours, advice.earned)


def robust(watch: Watch) -> Iterator[Reading]:
    rounds, zero = _advised(watch), 0 * watch.problem.budget
    share, offered = hedged_share(watch.problem, watch.parameters.epsilon), zero
    for (number, request, _, step), _ in rounds:
        offered += request.respond(zero, watch.bounds.wear_max).reward
        yield at_most(number, share * offered, step.earned, offered)
