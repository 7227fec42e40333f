"""What is true of the printed constraints (14) to (16)."""

import z3

from proofs_check.smt.consistency import Round, consistency, start
from proofs_check.smt.obligation import Obligation
from proofs_check.smt.symbols import Hypotheses, Term, any_problem
from reference import Guard, Number, PaperGuard, Position
from reference.guards import State
from reference.numbers import clip, minimum


class TrimmedGuard(PaperGuard):
    """The printed guard, but (16) credits (R - lo)+ and not R: a remainder may be stranded."""

    name = "trimmed"

    def required_16(self, position: Position) -> Number:
        stranded = minimum(position.remaining, self.bounds.wear_min)
        return super().required_16(position) + self.epsilon * self.bounds.rate_min * stranded


def lemma_2() -> list[Obligation]:
    """The appendix's three cases and its first round. Each case gives all three constraints."""
    now = Round(PaperGuard)
    guard, state = now.guard, now.state
    assert isinstance(guard, PaperGuard)
    after, endgames = state.after(now.advised, now.advised), guard.endgames(state.position)
    hypotheses = now.before() | {"the guard holds": guard.holds(state)}
    hypotheses |= {f"not ({name})": z3.Not(holds) for name, holds in endgames.items()}
    cases = {"leading": guard.leading(state.position), "turns-rich": guard.rich(after.position)}
    first = start(now)
    return [
        first._replace(hypotheses=first.hypotheses | _large_budget()),
        Obligation("affordable", hypotheses, now.advised.wear <= now.remaining),
        Obligation("copy", hypotheses, guard.holds(after), cases),
    ]


def zero_rate() -> list[Obligation]:
    assuming = {"l = 0": any_problem().bounds.rate_min == 0}
    return consistency(PaperGuard, latched=printed_endgame, assuming=assuming)


def full_range() -> list[Obligation]:
    lo, hi, *_ = any_problem().bounds
    assuming = {"hi >= 2*lo": hi >= 2 * lo} | _large_budget()
    return consistency(TrimmedGuard, latched=printed_endgame, assuming=assuming, full_range=True)


def _large_budget() -> Hypotheses:
    budget, _, (lo, hi, *_) = any_problem()
    return {"B >= hi - lo": budget >= hi - lo}


def printed_endgame(guard: Guard, endgame: str, state: State) -> Term:
    """Greedy play may break the printed guard, so each endgame needs a weaker invariant."""
    lo, hi, _, rate_min, rate_max = guard.bounds
    rounds_left, remaining, advice_remaining = position = state.position
    sure_wear = rounds_left * hi if endgame == "17a" else clip(remaining - lo, 0, rounds_left * hi)
    margin = state.surplus(guard.epsilon) + guard.epsilon * rate_min * sure_wear
    if endgame == "17b":
        return margin >= rate_max * advice_remaining
    if endgame == "17d":
        last = z3.And(rounds_left == 1, advice_remaining <= remaining)
        return z3.And(margin >= 0, z3.Or(last, rounds_left == 0))
    return z3.And(margin >= 0, guard.endgames(position)[endgame])
