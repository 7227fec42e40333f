"""Proposition 2 is false, and each of its three constructions is right under more hypotheses."""

from collections.abc import Sequence
from fractions import Fraction

from adversary.game import Game, Offer, margin
from adversary.game.strategies import opening
from proofs_check.claim import Claim, Effort, Evidence, Verdict, refutation
from proofs_check.witness import Replay, Witness
from reference import Action, Bounds, InputError, Instance, Menu, Number, PaperGuard, Settings
from reference.guards import State
from reference.numbers import exact


def _witness(
    constraint: int, horizon: int, budget: int, epsilon: str, ours: Sequence[int], advice: int
) -> Witness:
    """Every past request is {(1, 1), (2, 2)}. The advice wears 2 at multiplier 0, and 1 at 1."""
    past = [Menu([(1, 1), (2, 2)])] * len(ours)
    data = {"constraint": [constraint], "horizon": [horizon], "wears": ours, "rewards": ours}
    return Witness(
        claim="proposition-2",
        name=f"proposition-2-constraint-{constraint}",
        note=f"Our actions in these first rounds break ({constraint}). Idling from here on is "
        "consistent, whatever the later requests are.",
        instance=Instance(past, budget, advice=advice),
        settings=Settings(epsilon=Fraction(epsilon), guard=PaperGuard),
        data={key: tuple(map(Fraction, numbers)) for key, numbers in data.items()},
    )


WITNESSES = (
    _witness(14, horizon=4, budget=4, epsilon="1/10", ours=[1], advice=0),
    _witness(15, horizon=4, budget=6, epsilon="1/2", ours=[1, 1, 1], advice=0),
    _witness(16, horizon=3, budget=4, epsilon="1/10", ours=[2], advice=1),
)


def replay(witness: Witness) -> Replay:
    """Reproduced if the past breaks the constraint, and no later requests can break consistency.

    The game settles that for whole-number wears. The paper allows any wear, so idling must also
    be enough against all that the advice can earn.
    """
    past, constraint = witness.instance, witness.number("constraint")
    if past is None or past.advice is None:
        raise InputError('a witness of proposition-2 needs "budget", "requests" and "advice"')
    if constraint not in (14, 15, 16):
        raise InputError("data.constraint must be 14, 15 or 16")
    horizon, played = witness.number("horizon"), len(past.requests)
    if horizon.denominator != 1 or horizon < played:
        raise InputError(f"data.horizon must be a whole number, at least the {played} past rounds")
    problem = past.problem._replace(horizon=int(horizon))
    problem.check()
    game = Game(problem, witness.settings.epsilon)
    states = _states(witness, past.convert(exact), game)
    state = states[-1]
    required = _required(PaperGuard(problem, game.epsilon), int(constraint), state)
    surplus = state.surplus(game.epsilon)
    if required is None or surplus >= required:
        return Replay(reproduced=False, summary=f"the past does not break ({constraint})")
    summary = f"({constraint}) asks for surplus {float(required):.4g}, and {float(surplus):.4g} is"
    if margin(game, state) < 0:
        return Replay(reproduced=False, summary=f"{summary} indeed unsafe")
    if surplus < _enough_to_idle(game.bounds, game.epsilon, state):
        return Replay(reproduced=False, summary=f"{summary} shown safe on whole wears only")
    series: dict[str, Sequence[Number]] = {
        "our surplus": [each.surplus(game.epsilon) for each in states],
        "the least safe surplus, V": [game.value(each.position) for each in states],
        f"what ({constraint}) asks in round {played}": [required] * len(states),
    }
    slack = surplus - required
    return Replay(
        reproduced=True, summary=f"{summary} safe", round=played, slack=slack, series=series
    )


def _states(witness: Witness, past: Instance, game: Game) -> list[State]:
    wears, rewards = witness.numbers("wears"), witness.numbers("rewards")
    if not len(wears) == len(rewards) == len(past.requests):
        raise InputError("data.wears and data.rewards need one number for each request")
    states = [opening(game.problem)]
    rounds = zip(past.requests, past.advice or (), map(Action, wears, rewards), strict=True)
    for number, (request, advice, ours) in enumerate(rounds, 1):
        if not (isinstance(request, Menu) and request.offers(ours)):
            raise InputError(f"round {number}: the request does not offer our wear and reward")
        if ours.wear > states[-1].position.remaining:
            raise InputError(f"round {number}: our wear is more than our remaining budget")
        states.append(Offer(request, advice).played(game.bounds, states[-1], ours))
    return states


def _required(guard: PaperGuard, constraint: int, state: State) -> Number | None:
    """What the constraint asks for, or None where its condition does not hold."""
    position = state.position
    applies, required = {
        14: (not guard.rich(position), guard.required_14),
        15: (guard.rich(position), guard.required_15),
        16: (guard.leading(position), guard.required_16),
    }[constraint]
    return required(position) if applies else None


def _enough_to_idle(bounds: Bounds, epsilon: Number, state: State) -> Number:
    lo, hi, _, rate_min, rate_max = bounds
    rounds_left, remaining, advice_remaining = state.position
    ours = rate_min * lo * min(rounds_left, remaining // lo)
    return rate_max * min(advice_remaining, rounds_left * hi) - (1 + epsilon) * ours


def _necessity_14(effort: Effort) -> Evidence:
    from proofs_check.smt import necessity, prove

    return prove(necessity.violating_14(), effort, prose=["Induction over the rounds."])


def _necessity_15(effort: Effort) -> Evidence:
    from proofs_check.smt import necessity, prove

    return prove(necessity.violating_15(), effort, prose=["Induction over the rounds."])


def _necessity_16(effort: Effort) -> Evidence:
    from proofs_check.smt import necessity, prove

    prose = [
        "Equal rounds are added up: k in which both must idle, then m in which we are retired and "
        "the advice takes the largest reward. Later rounds only lower the surplus."
    ]
    return prove(necessity.violating_16(), effort, prose=prose)


CLAIM = Claim(
    id="proposition-2",
    statement="An algorithm that breaks (14), (15) or (16) in any round can be made inconsistent "
    "by the later requests.",
    place="Proposition 2",
    hypotheses=("Assumptions 1 to 4, and eps > 0.",),
    expected=Verdict.REFUTED,
    check=lambda _: refutation(*WITNESSES, replay=replay),
    fault="Each construction picks a convenient violating state: R = n*hi for (14), an advice "
    "that can still spend n*hi for (15), a small R for (16). The claim is about every such state.",
    repair="exact-guard",
    replay=replay,
)

_LOSES = "later requests make every algorithm inconsistent."

NECESSITY_14 = Claim(
    id="necessity-14",
    statement=f"If (14) is broken on the edge of the resource-rich endgame, {_LOSES}",
    place="Proof of Proposition 2, violation of (14)",
    hypotheses=(
        "R = n*hi with n >= 1, and A >= R.",
        "l*hi <= fmax.",
        "The next request may offer idling alone; then eps need not be small.",
    ),
    expected=Verdict.PROVED,
    check=_necessity_14,
)

NECESSITY_15 = Claim(
    id="necessity-15",
    statement=f"If (15) is broken and the advice can still wear hi in every round, {_LOSES}",
    place="Proof of Proposition 2, violation of (15)",
    hypotheses=("A >= n*hi.", "l*hi <= fmax."),
    expected=Verdict.PROVED,
    check=_necessity_15,
)

NECESSITY_16 = Claim(
    id="necessity-16",
    statement=f"If (16) is broken by more than u*min(hi, R), with time to use the lead, {_LOSES}",
    place="Proof of Proposition 2, violation of (16)",
    hypotheses=(
        "A > R, and the two sides of (16) differ by more than u*min(hi, R).",
        "With k = floor(R/lo) and m = ceil((A - R)/hi): k + m <= n and (k + m)*lo <= A.",
        "u*hi <= fmax.",
    ),
    expected=Verdict.PROVED,
    check=_necessity_16,
)
