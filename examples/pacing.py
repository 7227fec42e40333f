"""A new policy, a claim about it, and its repair. Try it with `python -m examples.pacing`.

On the command line the two policies are examples.pacing:Pacer and examples.pacing:SafePacer.
"""

from proofs_check import assert_holds
from reference import Action, Number, Policy, Problem, Request, Settings, Trace


class Pacer(Policy):
    """Take the best reward while on schedule, and idle while behind it."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        super().__init__(problem, settings)
        self.rounds_left = problem.horizon

    def decide(self, request: Request, remaining: Number) -> Action:
        on_schedule = remaining >= self.rounds_left * self.problem.pace
        return request.respond(0, remaining if on_schedule else self.problem.bounds.wear_min)

    def learn(self, action: Action) -> None:
        self.rounds_left -= 1


class SafePacer(Pacer):
    """One heavy round can use up what later rounds need for calendar ageing. Set that aside."""

    def decide(self, request: Request, remaining: Number) -> Action:
        reserve = (self.rounds_left - 1) * self.problem.bounds.wear_min
        spendable = remaining - reserve
        action = super().decide(request, remaining)
        return action if action.wear <= spendable else request.respond(0, spendable)


def lasts(trace: Trace) -> Number | None:
    """The claim: the battery can still pay for calendar ageing when the last round begins."""
    if len(trace.steps) < 2:
        return None
    return trace.steps[-2].remaining - trace.instance.problem.bounds.wear_min


if __name__ == "__main__":
    for policy in (Pacer, SafePacer):
        try:
            print(f"{policy.__name__}: {assert_holds(policy, lasts)}")
        except AssertionError as failure:
            print(f"{policy.__name__}: {failure}\n")
