"""Whether a past that breaks (14), (15) or (16) is safe all the same."""

from collections.abc import Sequence

from adversary.display import show_number
from adversary.game import Game, Offer, margin
from adversary.game.strategies import opening
from proofs_check.measure.depletion import DEPENDS, INDEPENDENT
from proofs_check.witness import Replay, Witness
from reference import Action, Bounds, InputError, Instance, Menu, Number, PaperGuard
from reference.guards import State
from reference.numbers import exact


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
    summary = (
        f"constraint ({constraint}) asks for a surplus of {show_number(required)}, and one of "
        f"{show_number(surplus)} is"
    )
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
        reproduced=True,
        summary=f"{summary} enough to end consistent",
        round=played,
        slack=slack,
        series=series,
        remarks=(_on_reading(game.bounds.wear_min, states),),
    )


def _on_reading(wear_min: Number, states: Sequence[State]) -> str:
    """Only our idling and the advice's past matter: its later rewards are bounded regardless."""
    rounds_left, remaining, _ = states[-1].position
    if remaining < rounds_left * wear_min and remaining % wear_min:
        return f"{DEPENDS}: idling leaves us too little to idle, and we retire."
    if any(0 < state.position.advice_remaining < wear_min for state in states[:-1]):
        return f"{DEPENDS}: the advice retires with some budget left."
    return INDEPENDENT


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
