"""Two policies and three claims, for `wearproof audit --claims examples/claims.py`."""

from proofs_check import Claim, by_attack, by_search
from reference import Action, Bounds, Number, Policy, Problem, Request, Trace


class Eager(Policy):
    """Take the best reward that the budget affords."""

    def decide(self, request: Request, remaining: Number) -> Action:
        return request.respond(0, remaining)


class Even(Policy):
    """Take the best reward within an even share of the budget."""

    def decide(self, request: Request, remaining: Number) -> Action:
        return request.respond(0, min(remaining, self.problem.pace))


def lasts(trace: Trace) -> Number:
    """The slack: negative if the battery retires, and so wears nothing in the last round."""
    return trace.steps[-1].wear - trace.instance.problem.bounds.wear_min


EAGER = Claim(
    id="eager-lasts",
    statement="Eager lasts all T rounds.",
    check=by_search(Eager, lasts),
    expected="refuted",
    fault="One heavy round can use up what later rounds need for idling.",
    repair="even-lasts",
)

EVEN = Claim(
    id="even-lasts",
    statement="Even, which wears at most rho = B/T a round, lasts all T rounds.",
    check=by_search(Even, lasts, examples=200),
)

RATIO = Claim(
    id="even-ratio",
    statement="With B = 8, T = 4 and wear in [1, 3], Even has ALG >= OPT/2.",
    check=by_attack(Even, Problem(8, 4, Bounds(1, 3, 3, 0, 1)), factor=2, evaluations=100),
    expected="refuted",
)
