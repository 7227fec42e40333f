"""A made-up paper about a new policy, for `wearproof audit --claims examples/made_up_paper.py`."""

import math

from proofs_check import Claim, Moment, Verdict, by_proof, by_search
from reference import Action, Number, Policy, Problem, Request, Settings, Trace


class Banker(Policy):
    """Each round adds rho to an allowance, and what is not spent is kept for later."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        super().__init__(problem, settings)
        self.rounds_left = problem.horizon

    def allowance(self, remaining: Number) -> Number:
        return remaining - (self.rounds_left - 1) * self.problem.pace

    def decide(self, request: Request, remaining: Number) -> Action:
        return request.respond(0, self.allowance(remaining))

    def learn(self, action: Action) -> None:
        self.rounds_left -= 1


class ChoosyBanker(Banker):
    """It also prices wear, ever higher as the budget goes. The prover cannot model `exp`."""

    def decide(self, request: Request, remaining: Number) -> Action:
        used = 1 - remaining / self.problem.budget
        return request.respond(math.exp(used) - 1, self.allowance(remaining))


def on_schedule(now: Moment) -> bool:
    return now.remaining >= now.rounds_left * now.problem.pace


def has_spare_budget(now: Moment) -> bool:
    return now.problem.pace > now.problem.bounds.wear_min


def competitive(now: Moment) -> bool:
    lo, hi, *_ = now.problem.bounds
    alpha = max(1, (hi - lo) / (now.problem.pace - lo))
    return alpha * now.earned >= now.offered


def wear_to_spare(trace: Trace) -> Number:
    """A search needs a number, which is negative where the claim fails."""
    return trace.steps[-1].wear - trace.instance.problem.bounds.wear_min


LEMMA = Claim(
    id="on-schedule",
    statement="With n rounds left, Banker has R >= n*rho. So it never retires.",
    check=by_proof(Banker, on_schedule),
)

THEOREM = Claim(
    id="competitive",
    statement="On any requests, Banker earns 1/alpha of the sum of each round's largest reward, "
    "with alpha = max(1, (hi - lo)/(rho - lo)).",
    hypotheses=("rho > lo.",),
    check=by_proof(Banker, competitive, invariant=on_schedule, assuming=has_spare_budget),
    expected=Verdict.REFUTED,
    fault="A menu does not offer a part of an action.",
    repair="competitive-on-curves",
)

REPAIR = Claim(
    id="competitive-on-curves",
    statement="On concave curves, Banker does earn that share.",
    hypotheses=("rho > lo.",),
    check=by_proof(
        Banker, competitive, invariant=on_schedule, assuming=has_spare_budget, requests="concave"
    ),
)

REMARK = Claim(
    id="choosy-lasts",
    statement="ChoosyBanker never retires either.",
    check=by_search(ChoosyBanker, wear_to_spare, examples=200),
)
