"""Algorithm 2 is consistent: an induction over rounds, for any guard.

Until an endgame latches, the invariant is the guard itself. Each endgame then has an invariant of
its own, which greedy play keeps and which gives consistency when no round is left.
"""

from collections.abc import Callable, Iterator
from functools import reduce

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
from reference import Action, Guard, Position
from reference.guards import State
from reference.numbers import choose, minimum

PROSE = (
    "Induction over the rounds.",
    "Algorithm 2's control flow is read from the code, not run on symbols: the first endgame to "
    "hold latches and plays (7) at multiplier 0; otherwise line 5 plays an affordable action "
    "after which Guard.holds is true, or else Guard.fallback; a retired battery plays (0, 0).",
)

Latched = Callable[[Guard, str, State], Term]
"""The invariant of the named endgame."""


def guard_persists(guard: Guard, endgame: str, state: State) -> Term:
    """The guard holds, and so does the endgame's own condition while a round is left."""
    position = state.position
    lasts = z3.Or(guard.endgames(position)[endgame], position.rounds_left == 0)
    return z3.And(guard.holds(state), lasts)


def solvent(state: State) -> Term:
    return z3.And(state.position.remaining >= 0, state.position.advice_remaining >= 0)


class Round:
    """Any state of Algorithm 2 in any problem, and any action of the advice."""

    def __init__(self, guard: type[Guard]) -> None:
        epsilon, rounds_left, self.remaining, advice_remaining, *earned = reals("eps n R A F F_adv")
        self.problem = any_problem()
        self.bounds, self.guard = self.problem.bounds, guard(self.problem, epsilon)
        self.state = State(Position(rounds_left, self.remaining, advice_remaining), *earned)
        self.offered = any_action("adv")  # what the advice plays unless it is retired
        self.advised = self.played(self.offered, advice_remaining)

    def played(self, action: Action, remaining: Term) -> Action:
        return choose(self.bounds.retired(remaining), Action(0, 0), action)

    def after(self, ours: Action) -> State:
        return self.state.after(self.played(ours, self.remaining), self.advised)

    def assumptions(self, *actions: Action) -> Hypotheses:
        hypotheses = wear_bounds(self.bounds, *actions) | rate_bounds(self.bounds, *actions)
        return hypotheses | {"eps > 0": self.guard.epsilon > 0}

    def before(self, *actions: Action) -> Hypotheses:
        """What is known before a round that offers the advice's action and these."""
        rounds_left, _, advice_remaining = self.state.position
        return self.assumptions(self.offered, *actions) | {
            "n is whole and positive": whole(rounds_left, 1),
            "R, A >= 0": solvent(self.state),
            "the advice keeps to its budget": self.advised.wear <= advice_remaining,
        }

    def unless_retired(self, fact: Term) -> Term:
        return z3.Or(self.bounds.retired(self.remaining), fact)

    def cases(self) -> dict[str, Term]:
        """In the rest, we can copy the advice."""
        return {
            "retired": self.bounds.retired(self.remaining),
            "advice-retired": self.bounds.retired(self.state.position.advice_remaining),
            "cannot-copy": self.offered.wear > self.remaining,
        }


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
    now = Round(guard)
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
    """Whatever line 5 offered last, the fallback keeps the guard. So does retirement."""
    guard, state, blended = now.guard, now.state, any_action("blend")
    request = AnyRequest(now.offered, blended)
    after = now.after(guard.fallback(request, state, now.advised, blended))
    hypotheses = now.before(*request.actions[1:]) | {
        "we follow (7)": now.unless_retired(z3.And(blended.wear <= now.remaining, request.rule())),
        "the guard holds": guard.holds(state),
        "no endgame": z3.Not(z3.Or(*guard.endgames(state.position).values())),
    }
    return Obligation("step", hypotheses, z3.And(guard.holds(after), solvent(after)), now.cases())


def _endgame(now: Round, name: str, latched: Latched, full_range: bool) -> Iterator[Obligation]:
    guard, state = now.guard, now.state
    conditions = guard.endgames(state.position)
    earlier = [z3.Not(holds) for other, holds in conditions.items() if other < name]
    begins = reduce(z3.And, earlier, conditions[name])
    entry = {"the guard holds": guard.holds(state), "the endgame begins": begins}
    yield Obligation(f"{name}-entry", now.before() | entry, latched(guard, name, state))

    widest = any_action("wide")
    request = AnyRequest(now.offered, widest) if full_range else AnyRequest(now.offered)
    after = now.after(request.respond(0, now.remaining))
    invariant = {"the endgame's invariant": latched(guard, name, state)}
    hypotheses = now.before(*request.actions[1:]) | invariant
    hypotheses["we follow (7)"] = now.unless_retired(request.rule())
    if full_range:
        most = minimum(now.remaining, now.bounds.wear_max)
        hypotheses["every wear is on offer"] = now.unless_retired(widest.wear == most)
    goal = z3.And(latched(guard, name, after), solvent(after))
    yield Obligation(f"{name}-greedy", hypotheses, goal, now.cases())
    yield _end(now, f"{name}-end", invariant)


def _end(now: Round, name: str, invariant: Hypotheses) -> Obligation:
    state = now.state
    hypotheses = {"n = 0": state.position.rounds_left == 0, "R, A >= 0": solvent(state)}
    goal = state.surplus(now.guard.epsilon) >= 0
    return Obligation(name, now.assumptions() | hypotheses | invariant, goal)
