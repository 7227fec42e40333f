"""Theorems 1 and 2, repaired. Both compare Algorithm 1 with a benchmark, round by round.

T_A is the first time, from 0 on, with R <= hi, or T if there is none. Up to it, every action is
affordable and the `early` invariant holds. From it on, the `late` one does.
"""

from typing import NamedTuple

import z3

from proofs_check.smt.multiplier import AnySettings, lemma_1, within_cap
from proofs_check.smt.obligation import Obligation
from proofs_check.smt.symbols import (
    AnyRequest,
    Hypotheses,
    Term,
    any_action,
    any_problem,
    reals,
    reward_bounds,
    wear_bounds,
)
from reference import Action, Robust, guarantees
from reference.dual import best_score
from reference.repairs import bounds as repaired
from reference.updates import gradient


class Totals(NamedTuple):
    """Where a run stands after some rounds."""

    rounds: Term
    remaining: Term
    earned: Term
    benchmark: Term
    slopes: Term  # the sum of g_t
    priced: Term  # the sum of mu_t g_t


def theorem_1() -> list[Obligation]:
    """The benchmark is f*(mu_t) + rho mu_t in each round up to T_A, and fmax after it."""
    (mu,), problem, request = reals("mu"), any_problem(), AnyRequest()
    benchmark = best_score(request, problem.bounds, mu) + mu * problem.pace
    return [*lemma_1(), _cover(1, request, benchmark, {}), *_summation(1, {})]


def theorem_2() -> list[Obligation]:
    """The benchmark is any plan's reward. The plan may retire, and then earns nothing."""
    problem, plan, (alpha,) = any_problem(), any_action("plan"), reals("alpha")
    bounds, idle = problem.bounds, Action(problem.bounds.wear_min, *reals("f_idle"))
    given = {"rho > lo": problem.pace > bounds.wear_min}
    ratio = repaired.repaired_ratio(bounds, problem.pace)
    steps = [
        _cover(ratio, AnyRequest(idle, plan), plan.reward, given),
        _cover(ratio, AnyRequest(idle), 0, given)._replace(name="cover-retired-plan"),
        Obligation("ratio", _problem() | given, ratio >= 1),
    ]
    return [*lemma_1(), *steps, *_summation(alpha, {"ratio": alpha >= 1})]


def _problem(*actions: Action) -> Hypotheses:
    budget, horizon, bounds = any_problem()
    sizes = {"T >= 1": horizon >= 1, "B >= T*lo": budget >= horizon * bounds.wear_min}
    return wear_bounds(bounds, *actions) | reward_bounds(bounds, *actions) | sizes


def _cover(ratio: Term, request: AnyRequest, benchmark: Term, given: Hypotheses) -> Obligation:
    """The per-round inequality, up to T_A."""
    problem, (mu, remaining) = any_problem(), reals("mu R")
    policy = Robust(problem, AnySettings())
    policy.multiplier = mu
    played = policy.decide(request, remaining)
    hypotheses = _problem(*request.actions) | given
    hypotheses |= {
        "0 <= mu <= M": within_cap(mu),
        "R > hi": remaining > problem.bounds.wear_max,
        "we follow (7)": request.rule(),
    }
    goal = benchmark <= guarantees.round_cover(ratio, problem.pace, mu, played)
    return Obligation("cover", hypotheses, goal)


def _certificate_grows() -> Obligation:
    """So K at T_A is at most the whole run's K."""
    eta, cap, path, squares, move, square = reals("eta M P squares move square")
    hypotheses = {"eta > 0": eta > 0, "M >= 0": cap >= 0}
    hypotheses["sums grow"] = z3.And(move >= 0, square >= 0)
    later = repaired.certificate(eta, cap, path + move, squares + square)
    goal = later >= repaired.certificate(eta, cap, path, squares)
    return Obligation("certificate-grows", hypotheses, goal)


def _summation(ratio: Term, given: Hypotheses) -> list[Obligation]:
    """From the per-round inequality and Lemma 1 to benchmark - ratio * ALG <= C_1 + ratio * K."""
    budget, horizon, bounds = problem = any_problem()
    mu, gain, cap, bound, next_bound = reals("mu gain M K K_next")
    now, played = Totals(*reals("t R F benchmark slopes priced")), any_action("t")
    pace, slope = problem.pace, gradient(problem.pace, played)
    changes = 1, -played.wear, played.reward, gain, slope, mu * slope
    after = Totals(*(total + change for total, change in zip(now, changes, strict=True)))

    def early(run: Totals) -> Term:
        covered = run.benchmark <= ratio * (run.earned + run.priced)
        return z3.And(covered, run.slopes == run.rounds * pace - budget + run.remaining)

    def ends_well(run: Totals, certificate: Term, to_come: Term = 0) -> Term:
        gap = run.benchmark + to_come - ratio * run.earned
        return gap <= repaired.repaired_bound(bounds, pace, ratio, certificate)

    def late(run: Totals, certificate: Term) -> Term:
        return ends_well(run, certificate, (horizon - run.rounds) * bounds.reward_max)

    def lemma(comparator: Term) -> Term:
        return z3.Implies(within_cap(comparator), now.priced - comparator * now.slopes <= bound)

    given = _problem() | given
    least_cap = repaired.least_cap(bounds, pace, ratio)
    before = given | {"the early invariant": early(now)}
    stopped = before | {
        "t = T_A": z3.Or(now.remaining <= bounds.wear_max, now.rounds == horizon),
        "M >= fmax/(alpha*rho)": cap >= least_cap,
        "dual-end": z3.And(lemma(0), lemma(least_cap)),
    }
    covered = {"cover": gain <= guarantees.round_cover(ratio, pace, mu, played)}
    closing = given | {"the late invariant": late(now, bound)}
    rest = {"f >= 0": played.reward >= 0, "f <= fmax": gain <= bounds.reward_max}
    return [
        Obligation("early-start", given, early(Totals(0, budget, 0, 0, 0, 0))),
        Obligation("early-step", before | covered, early(after)),
        Obligation("stopping-time", stopped, late(now, bound)),
        _certificate_grows(),
        Obligation(
            "late-step",
            closing | rest | {"certificate-grows": next_bound >= bound},
            late(after, next_bound),
        ),
        Obligation("late-end", closing | {"t = T": now.rounds == horizon}, ends_well(now, bound)),
    ]
