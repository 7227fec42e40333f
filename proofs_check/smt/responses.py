"""What follows from the action rule (7): monotone responses, weak duality, and Example 1."""

from types import SimpleNamespace

import z3

from proofs_check.smt.multiplier import AnySettings
from proofs_check.smt.obligation import Obligation
from proofs_check.smt.symbols import AnyRequest, Term, any_action, any_problem, preferred, reals
from reference import Action, AverageOfRatios, dual_function
from reference.numbers import absolute, choose
from reference.requests import pays


def monotone_responses() -> list[Obligation]:
    low, high, remaining, mu = reals("mu_low mu_high R mu")
    request = AnyRequest()
    eager, thrifty = request.respond(low, remaining), request.respond(high, remaining)
    given = {"mu_low <= mu_high": low <= high, "responses follow (7)": request.rule()}
    best, seen, point = any_action("best"), any_action("seen"), any_action("next")
    kept = choose(pays(best, point, mu), point, best)
    scanned = {
        "points come in order of wear": z3.And(best.wear <= point.wear, seen.wear <= point.wear),
        "the best so far is preferred": preferred(best, seen, mu),
    }
    return [
        Obligation("wear", given, thrifty.wear <= eager.wear),
        Obligation("reward", given | {"mu_low >= 0": low >= 0}, thrifty.reward <= eager.reward),
        Obligation("scan", scanned, z3.And(preferred(kept, seen, mu), preferred(kept, point, mu))),
    ]


def weak_duality() -> list[Obligation]:
    """The invariant: a plan's reward, plus mu for each unit it has left, is at most D so far."""
    mu, earned, remaining, dual = reals("mu F R D")
    problem, plan = any_problem(), any_action("plan")
    request = AnyRequest(plan)

    def dual_of(*requests: AnyRequest) -> Term:
        instance: Term = SimpleNamespace(problem=problem, requests=requests)
        return dual_function(instance, mu)

    def invariant(earned: Term, remaining: Term, dual: Term) -> Term:
        return earned + mu * remaining <= dual

    grown = dual + dual_of(request) - dual_of()
    before = {"the invariant": invariant(earned, remaining, dual)}
    playing = {"b <= hi": plan.wear <= problem.bounds.wear_max, "f* follows (7)": request.rule()}
    ending = {"mu >= 0": mu >= 0, "the plan keeps to the budget": remaining >= 0}
    return [
        Obligation("start", {}, invariant(0, problem.budget, dual_of())),
        Obligation(
            "step", before | playing, invariant(earned + plan.reward, remaining - plan.wear, grown)
        ),
        Obligation("end", before | ending, earned <= dual),
    ]


def example_1() -> list[Obligation]:
    """Wear is delta + x and reward is a x, for x in [0, 1] and a uniform on [0, 1]."""
    delta, a, x, mu, t, fixed, root = reals("delta a x mu t fixed root2")

    def action(price: Term, amount: Term) -> Action:
        return Action(delta + amount, price * amount)

    def response(price: Term, multiplier: Term) -> Action:
        idle, full = action(price, 0), action(price, 1)
        return choose(pays(idle, full, multiplier), full, idle)

    def learned(played: Action, rounds: Term = 0, mean: Term = 0) -> Term:
        policy = AverageOfRatios(any_problem(), AnySettings())
        policy.rounds.total, policy.rates.total = rounds, rounds * mean
        policy.learn(played)
        return policy.multiplier

    def drift(multiplier: Term) -> Term:
        """The mean new ratio, less mu. Above mu, it is linear in a: take the midpoint."""
        middle = response((1 + multiplier) / 2, multiplier)
        return (1 - multiplier) * learned(middle) - multiplier

    played, ratio = response(a, mu), choose(a > mu, a / (1 + delta), 0)
    given = {"delta > 0": delta > 0}
    settled = given | {"a fixed point in [0, 1]": z3.And(fixed >= 0, fixed <= 1, drift(fixed) == 0)}
    elsewhere = {"0 <= mu <= 1": z3.And(mu >= 0, mu <= 1), "mu is another point": mu != fixed}
    square_root = {"root2 = sqrt(2)": z3.And(root > 0, root * root == 2)}
    return [
        Obligation(
            "response", {"0 <= x <= 1": z3.And(x >= 0, x <= 1)}, preferred(played, action(a, x), mu)
        ),
        Obligation("ratio", given, learned(played) == ratio),
        Obligation(
            "average",
            given | {"t >= 0": t >= 0},
            learned(played, t, mu) == mu + (ratio - mu) / (t + 1),
        ),
        Obligation("exists", given, z3.And(drift(0) > 0, drift(1) < 0)),
        Obligation("attracts", settled | elsewhere, drift(mu) * (mu - fixed) < 0),
        Obligation("limit", settled | square_root, absolute(fixed - (root - 1)) <= delta / 3),
    ]
