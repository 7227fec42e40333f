"""The three inequalities that `hedged` keeps after every round, on concave requests."""

from collections.abc import Iterator
from functools import cached_property

from proofs_check.monitors.watch import NotApplicableError, Reading, Round, Watch, at_most
from reference import Step
from reference.model import distinct
from reference.repairs.hedged import Hedge, hedged_share, reserve
from reference.requests import is_concave


class HedgeWatch(Watch):
    """A run of `hedged`."""

    @cached_property
    def advised(self) -> list[tuple[Round, Step]]:
        """Each round, with the advice's step in it."""
        notes = [r.step.note for r in self.rounds]
        steps = [note.advice for note in notes if isinstance(note, Hedge)]
        if len(steps) < len(notes):
            raise NotApplicableError("not the policy hedged")
        for number, request in distinct(self.trace.instance.requests):
            if not is_concave(request):
                raise NotApplicableError(f"round {number} is not known to be a concave curve")
        return list(zip(self.rounds, steps, strict=True))


def keeps_reserve(watch: HedgeWatch) -> Iterator[Reading]:
    rounds, problem, epsilon = watch.advised, watch.problem, watch.parameters.epsilon
    share = hedged_share(problem, epsilon)
    for (number, _, _, step), advice in rounds:
        rounds_left = problem.horizon - number
        idling = rounds_left * watch.bounds.wear_min
        needed = reserve(problem, epsilon, share, rounds_left, advice.remaining - idling)
        yield at_most(number, needed, step.remaining - idling, problem.budget)


def consistent(watch: HedgeWatch) -> Iterator[Reading]:
    for (number, _, _, step), advice in watch.advised:
        ours = (1 + watch.parameters.epsilon) * step.earned
        yield at_most(number, advice.earned, ours, advice.earned)


def robust(watch: HedgeWatch) -> Iterator[Reading]:
    rounds, zero = watch.advised, 0 * watch.problem.budget
    share, offered = hedged_share(watch.problem, watch.parameters.epsilon), zero
    for (number, request, _, step), _ in rounds:
        offered += request.respond(zero, watch.bounds.wear_max).reward
        yield at_most(number, share * offered, step.earned, offered)
