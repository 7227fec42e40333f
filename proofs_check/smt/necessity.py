"""The necessity constructions win from every state that meets their hypotheses."""

import z3

from adversary import necessity
from proofs_check.smt.consistency import Round, solvent
from proofs_check.smt.obligation import Obligation
from proofs_check.smt.symbols import (
    AnyRequest,
    Hypotheses,
    Term,
    rate_bounds,
    reals,
    reward_bounds,
    wear_bounds,
    whole,
)
from reference import Action, PaperGuard
from reference.guards import State


class _Start(Round):
    """Any state that a construction is given."""

    guard: PaperGuard

    def __init__(self) -> None:
        super().__init__(PaperGuard)
        self.idle, self.most = necessity.flat_actions(self.bounds)
        self.model = self.assumptions() | {"R, A >= 0": solvent(self.state)}

    def legal(self, *actions: Action) -> Term:
        """The actions obey Assumptions 1, 2 and 4."""
        groups = wear_bounds, reward_bounds, rate_bounds
        return z3.And([fact for group in groups for fact in group(self.bounds, *actions).values()])

    def greedy(self, remaining: Term, *menu: Action) -> tuple[Action, Term]:
        """The advice's response at multiplier 0, and what (7) says of it."""
        request = AnyRequest(*menu)
        response = request.respond(0, remaining)
        return response, z3.And(_among(response, *menu), request.rule())

    def losing(self, state: State) -> Term:
        return z3.And(*necessity.hypotheses_15(self.guard, state).values())

    def round(self, name: str, hypotheses: Hypotheses, *menu: Action) -> Obligation:
        """Whatever we play from the menu, the construction for (15) applies afterwards."""
        position, ours = self.state.position, Action(*reals("b f"))
        advised, rule = self.greedy(position.advice_remaining, *menu)
        played = {
            "n is whole and positive": whole(position.rounds_left, 1),
            "the advice follows (7)": rule,
            "we play from the menu, or are retired": _among(ours, Action(0, 0), *menu),
        }
        alive = z3.Not(self.bounds.retired(position.advice_remaining))
        goal = z3.And(self.legal(*menu), alive, self.losing(self.state.after(ours, advised)))
        return Obligation(name, self.model | hypotheses | played, goal)


def violating_14() -> list[Obligation]:
    now = _Start()
    first = now.round("first-round", necessity.hypotheses_14(now.guard, now.state), now.idle)
    return [first, *violating_15()]


def violating_15() -> list[Obligation]:
    now = _Start()
    hypotheses = necessity.hypotheses_15(now.guard, now.state)
    over = now.model | hypotheses | {"n = 0": now.state.position.rounds_left == 0}
    return [
        now.round("flat-round", hypotheses, now.idle, now.most),
        Obligation("end", over, now.state.surplus(now.guard.epsilon) < 0),
    ]


def violating_16() -> list[Obligation]:
    now, (idle, prizes) = _Start(), reals("k m")
    (lo, hi, _, _, _), (rounds_left, remaining, advice_remaining) = now.bounds, now.state.position
    lead = advice_remaining - remaining
    known = now.model | necessity.hypotheses_16(now.guard, now.state, idle, prizes)
    known |= {
        "k = floor(R/lo)": z3.And(idle >= 0, idle * lo <= remaining, remaining < (idle + 1) * lo),
        "m = ceil((A - R)/hi)": z3.And(
            whole(prizes, 0), (prizes - 1) * hi < lead, lead <= prizes * hi
        ),
    }
    prize = necessity.prize(now.bounds, now.state, prizes)
    drained = now.state.after(_times(idle, now.idle), _times(idle, now.idle))
    end = drained.after(Action(0, 0), _times(prizes, prize))
    goals = {
        "legal": now.legal(now.idle, prize),
        "in-time": rounds_left - idle - prizes >= 0,
        "we-retire": now.bounds.retired(drained.position.remaining),
        "advice-affords": z3.And(
            end.position.advice_remaining >= 0, prize.reward >= now.idle.reward
        ),
        "end": end.surplus(now.guard.epsilon) < 0,
    }
    return [Obligation(name, known, goal) for name, goal in goals.items()]


def _among(action: Action, *menu: Action) -> Term:
    return z3.Or([z3.And(action.wear == wear, action.reward == reward) for wear, reward in menu])


def _times(count: Term, action: Action) -> Action:
    return Action(count * action.wear, count * action.reward)
