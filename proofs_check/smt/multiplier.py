"""Algorithm 1's multiplier: the repaired Lemma 1, and the rolling average's path length."""

import z3

from proofs_check.smt.obligation import Obligation
from proofs_check.smt.symbols import (
    Term,
    any_action,
    any_problem,
    reals,
    reward_bounds,
    wear_bounds,
)
from reference import Problem, Robust, Settings, guarantees
from reference.numbers import absolute
from reference.repairs import bounds as repaired
from reference.settings import Parameters
from reference.updates import gradient


class _AnyParameters(Parameters):
    def check_start(self) -> None:
        """The proofs have mu1 <= mu_max as a hypothesis."""


class AnySettings(Settings):
    """Every parameter is free, and rolling averages have no window."""

    def parameters(self, problem: Problem) -> Parameters:
        return _AnyParameters(*reals("mu_1 eta M eps"))


def _rolling(policy: Robust) -> Term:
    return policy.multiplier - policy.correction


def _midway() -> Robust:
    """Algorithm 1 with every part of its state free."""
    policy = Robust(any_problem(), AnySettings())
    policy.multiplier, policy.correction = reals("mu phi")
    policy.rewards.total, policy.wears.total = reals("F W")
    return policy


def within_cap(multiplier: Term) -> Term:
    (cap,) = reals("M")
    return z3.And(multiplier >= 0, multiplier <= cap)


def _in_range(policy: Robust) -> Term:
    return z3.And(within_cap(policy.multiplier), policy.wears.total >= 0)


def lemma_1() -> list[Obligation]:
    """The invariant is regret + (mu - m)^2 / (2 eta) <= K, where regret sums g_t (mu_t - m)."""
    m, regret, path, squares = reals("m regret P squares")
    policy, action = _midway(), any_action("t")
    problem, (mu1, eta, cap, _) = policy.problem, policy.parameters
    mu, rolling, in_range = policy.multiplier, _rolling(policy), _in_range(policy)
    policy.learn(action)
    slope, drift = gradient(problem.pace, action), _rolling(policy) - rolling

    def invariant(multiplier: Term, regret: Term, path: Term, squares: Term) -> Term:
        distance = (multiplier - m) * (multiplier - m) / (2 * eta)
        return regret + distance <= repaired.certificate(eta, cap, path, squares)

    def one_step(after: Term, slope: Term, drift: Term) -> Term:
        left, right = repaired.dual_step(eta, cap, m, mu, after, slope, drift)
        return left <= right

    given = {"eta > 0": eta > 0, "0 <= m <= M": within_cap(m)}
    update = given | {
        "0 <= mu <= M and wear so far >= 0": in_range,
        "T >= 1": problem.horizon >= 1,
        "b > 0": action.wear > 0,
    }
    first = Robust(problem, AnySettings())
    after, g, d = reals("mu_next g d")
    summed = given | {"the invariant": invariant(mu, regret, path, squares)}
    return [
        Obligation(
            "dual-start",
            given | {"0 <= mu_1 <= M": within_cap(mu1)},
            z3.And(_in_range(first), invariant(first.multiplier, 0, 0, 0)),
        ),
        Obligation("dual-range", update, _in_range(policy)),
        Obligation("dual-update", update, one_step(policy.multiplier, slope, drift)),
        Obligation(
            "dual-sum",
            summed | {"dual-update": one_step(after, g, d)},
            invariant(after, regret + g * (mu - m), path + absolute(d), squares + g * g),
        ),
        Obligation("dual-end", summed, regret <= repaired.certificate(eta, cap, path, squares)),
    ]


def path_length() -> list[Obligation]:
    """After t >= 1 rounds, the totals are those of t actions and P is within its bound."""
    t, path, harmonic, move = reals("t P H move")
    first, later, action = Robust(any_problem(), AnySettings()), _midway(), any_action("t")
    bounds, (mu1, _, cap, _) = first.problem.bounds, first.parameters

    def totals(policy: Robust, rounds: Term) -> Term:
        reward, wear = policy.rewards.total, policy.wears.total
        return z3.And(
            reward >= 0,
            reward <= rounds * bounds.reward_max,
            wear >= rounds * bounds.wear_min,
            _rolling(policy) * wear == reward,
        )

    def learn(policy: Robust) -> Term:
        before = _rolling(policy)
        policy.learn(action)
        return absolute(_rolling(policy) - before)

    def bound(harmonic: Term) -> Term:
        return repaired.path_bound(bounds, cap, harmonic)

    given = wear_bounds(bounds, action) | reward_bounds(bounds, action)
    given["T >= 1"] = first.problem.horizon >= 1
    midway = given | {"t >= 1": t >= 1, "the totals of t rounds": totals(later, t)}
    first_move, later_move = learn(first), learn(later)
    most = guarantees.rolling_constant(bounds) / (t + 1)
    summed = {"the invariant": path <= bound(harmonic), "path-move": move <= most}
    return [
        Obligation(
            "path-start",
            given | {"0 <= mu_1 <= M": within_cap(mu1)},
            z3.And(totals(first, 1), first_move <= bound(1)),
        ),
        Obligation("path-totals", midway, totals(later, t + 1)),
        Obligation("path-move", midway, later_move <= most),
        Obligation(
            "path-sum",
            wear_bounds(bounds) | {"t >= 1": t >= 1} | summed,
            path + move <= bound(harmonic + 1 / (t + 1)),
        ),
    ]
