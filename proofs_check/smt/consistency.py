"""Algorithm 2 is consistent: an induction over rounds, for any guard.

Until an endgame latches, the invariant is the guard itself. Each endgame then has an invariant of
its own, which greedy play keeps and which gives consistency when no round is left.
"""

from collections.abc import Callable, Iterator

import z3

from proofs_check.smt.obligation import Obligation
from proofs_check.smt.symbols import (
    AnyRequest,
    Hypotheses,
    Term,
    any_action,
    any_problem,
    rate_bounds,
    reals,
    wear_bounds,
    whole,
)
from reference import Action, Guard, Position, Problem
from reference.guards import State
from reference.numbers import choose

PROSE = (
    "Induction over the rounds.",
    "Algorithm 2's control flow is read from the code, not run on symbols: the first endgame that "
    "holds latches and plays (7) at multiplier 0; otherwise line 5 plays an affordable action "
    "after which Guard.holds is true, or else Guard.fallback; a retired battery plays (0, 0).",
)

Latched = Callable[[Guard, str, State], Term]
"""The invariant of the named endgame."""


def guard_persists(guard: Guard, endgame: str, state: State) -> Term:
    """The guard holds, and so does the endgame's own condition while a round is left."""
    position = state.position
    lasts = z3.Or(guard.endgames(position)[endgame], position.rounds_left == 0)
    return z3.And(guard.holds(state), lasts)


class Round:
    """Any state of Algorithm 2, with any request and any action of the advice."""

    def __init__(self, guard: type[Guard], problem: Problem) -> None:
        epsilon, n, remaining, advice_remaining, *earned = reals("eps n R A F F_adv")
        self.problem, self.guard = problem, guard(problem, epsilon)
        self.state = State(Position(n, remaining, advice_remaining), *earned)
        self.offered = any_action("adv")
        self.advised = self.played(self.offered, advice_remaining)

    def played(self, action: Action, remaining: Term) -> Action:
        return choose(self.problem.bounds.retired(remaining), Action(0, 0), action)

    def after(self, ours: Action) -> State:
        return self.state.after(self.played(ours, self.state.position.remaining), self.advised)

    def assumptions(self, *actions: Action) -> Hypotheses:
        bounds = self.problem.bounds
        return {
            **wear_bounds(bounds, *actions),
            **rate_bounds(bounds, *actions),
            "eps > 0": self.guard.epsilon > 0,
        }

    def before(self, *actions: Action) -> Hypotheses:
        """What is known before a round in which these actions are on offer."""
        position = self.state.position
        return self.assumptions(*actions) | {
            "n is whole and positive": whole(position.rounds_left, 1),
            "R, A >= 0": solvent(self.state),
        }

    def playing(self, request: AnyRequest) -> Hypotheses:
        _, remaining, advice_remaining = self.state.position
        return self.before(*request.actions) | {
            "the advice keeps to its budget": self.advised.wear <= advice_remaining,
            "responses follow (7)": z3.Or(self.problem.bounds.retired(remaining), request.rule()),
        }


def solvent(state: State) -> Term:
    return z3.And(state.position.remaining >= 0, state.position.advice_remaining >= 0)


def consistency(
    guard: type[Guard],
    *,
    latched: Latched = guard_persists,
    assuming: Hypotheses | None = None,
    full_range: bool = False,
) -> list[Obligation]:
    """The obligations that make Algorithm 2 consistent under this guard.

    `assuming` adds hypotheses on the parameters of `any_problem()`. With `full_range`, every
    request offers every wear in [lo, hi].
    """
    now = Round(guard, any_problem())
    steps = [start(now), _step(now)]
    for endgame in sorted(now.guard.endgames(now.state.position)):
        steps += _endgame(now, endgame, latched, full_range)
    steps.append(_end(now, "end", {"the guard holds": now.guard.holds(now.state)}))
    return [step._replace(hypotheses=step.hypotheses | (assuming or {})) for step in steps]


def start(now: Round) -> Obligation:
    budget, horizon, bounds = now.problem
    hypotheses = {"T >= 1": horizon >= 1, "B >= T*lo": budget >= horizon * bounds.wear_min}
    first = State(Position(horizon, budget, budget), 0, 0)
    goal = z3.And(now.guard.holds(first), solvent(first))
    return Obligation("start", now.assumptions() | hypotheses, goal)


def _step(now: Round) -> Obligation:
    """When line 5 finds nothing that keeps the guard, the fallback does, or retirement."""
    request, state = AnyRequest(now.offered), now.state
    blended = request.respond(*reals("mu"), state.position.remaining)
    after = now.after(now.guard.fallback(request, state, now.advised, blended))
    hypotheses = now.playing(request) | {
        "the guard holds": now.guard.holds(state),
        "no endgame": z3.Not(z3.Or(*now.guard.endgames(state.position).values())),
    }
    return Obligation("step", hypotheses, z3.And(now.guard.holds(after), solvent(after)))


def _endgame(now: Round, name: str, latched: Latched, full_range: bool) -> Iterator[Obligation]:
    guard, state, remaining = now.guard, now.state, now.state.position.remaining
    conditions = guard.endgames(state.position)
    earlier = [z3.Not(conditions[other]) for other in conditions if other < name]
    entry = {
        "the guard holds": guard.holds(state),
        "the endgame begins": z3.And(conditions[name], *earlier),
    }
    yield Obligation(f"{name}-entry", now.before() | entry, latched(guard, name, state))

    request, invariant = (
        AnyRequest(now.offered),
        {"the endgame's invariant": latched(guard, name, state)},
    )
    extra = {}
    if full_range:
        widest, bounds = any_action("wide"), now.problem.bounds
        request.actions.append(widest)
        most = z3.If(remaining < bounds.wear_max, remaining, bounds.wear_max)
        extra = {"every wear is on offer": z3.Or(bounds.retired(remaining), widest.wear == most)}
    after = now.after(request.respond(0, remaining))
    goal = z3.And(latched(guard, name, after), solvent(after))
    yield Obligation(f"{name}-greedy", now.playing(request) | invariant | extra, goal)
    yield _end(now, f"{name}-end", invariant)


def _end(now: Round, name: str, invariant: Hypotheses) -> Obligation:
    state = now.state
    hypotheses = {"n = 0": state.position.rounds_left == 0, "R, A >= 0": solvent(state)}
    return Obligation(
        name, now.assumptions() | hypotheses | invariant, state.surplus(now.guard.epsilon) >= 0
    )
