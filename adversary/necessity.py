"""The appendix's three constructions for Proposition 2, with the hypotheses that they need.

Each takes a state that violates a constraint, and returns the requests of all the rounds left.
With the advice at multiplier 0, they end inconsistent whatever we play. Wears need not be whole.
The hypotheses are written over `reference.numbers`, so Z3 proves the very ones that are checked.
"""

import math

from reference import Action, Bounds, InputError, Menu, Number, PaperGuard
from reference.guards import State
from reference.numbers import maximum, minimum

__all__ = ["construction_14", "construction_15", "construction_16"]


def flat_actions(bounds: Bounds) -> tuple[Action, Action]:
    """Idling and the most wear, both at rate l."""
    lo, hi, _, rate_min, _ = bounds
    return Action(lo, rate_min * lo), Action(hi, rate_min * hi)


def prize(bounds: Bounds, state: State, rounds: Number) -> Action:
    """The action at rate u that spends the advice's lead, beta, in this many rounds."""
    _, remaining, advice_remaining = state.position
    wear = maximum((advice_remaining - remaining) / rounds, bounds.wear_min)
    return Action(wear, bounds.rate_max * wear)


def hypotheses_14(guard: PaperGuard, state: State) -> dict[str, bool]:
    _, hi, reward_max, rate_min, _ = guard.bounds
    rounds_left, remaining, advice_remaining = position = state.position
    return {
        "(14) is violated": state.surplus(guard.epsilon) < guard.required_14(position),
        "n >= 1": rounds_left >= 1,
        "R = n*hi": remaining == rounds_left * hi,
        "A >= R": advice_remaining >= remaining,
        "l*hi <= fmax": rate_min * hi <= reward_max,
    }


def hypotheses_15(guard: PaperGuard, state: State) -> dict[str, bool]:
    _, hi, reward_max, rate_min, _ = guard.bounds
    rounds_left, _, advice_remaining = position = state.position
    return {
        "(15) is violated": state.surplus(guard.epsilon) < guard.required_15(position),
        "A >= n*hi": advice_remaining >= rounds_left * hi,
        "l*hi <= fmax": rate_min * hi <= reward_max,
    }


def hypotheses_16(guard: PaperGuard, state: State, idle: int, prizes: int) -> dict[str, bool]:
    """`idle` is k = floor(R / lo), and `prizes` is m = ceil(beta / hi)."""
    lo, hi, reward_max, _, rate_max = guard.bounds
    rounds_left, remaining, advice_remaining = position = state.position
    violation = guard.required_16(position) - state.surplus(guard.epsilon)
    return {
        "A > R": guard.leading(position),
        "(16) is violated by more than u*min(hi, R)": violation > rate_max * minimum(hi, remaining),
        "k + m <= n": idle + prizes <= rounds_left,
        "(k + m)*lo <= A": (idle + prizes) * lo <= advice_remaining,
        "u*hi <= fmax": rate_max * hi <= reward_max,
    }


def construction_14(guard: PaperGuard, state: State) -> list[Menu]:
    """A round that offers only idling turns the violation into one of (15)."""
    _require(hypotheses_14(guard, state))
    idle, most = flat_actions(guard.bounds)
    return [Menu([idle])] + [Menu([idle, most])] * (state.position.rounds_left - 1)


def construction_15(guard: PaperGuard, state: State) -> list[Menu]:
    """The advice earns l*hi in every round, and nothing on offer earns more."""
    _require(hypotheses_15(guard, state))
    return [Menu(flat_actions(guard.bounds))] * state.position.rounds_left


def construction_16(guard: PaperGuard, state: State) -> list[Menu]:
    """Offer only idling until we retire, then let the advice spend its lead at rate u."""
    bounds, (rounds_left, remaining, advice_remaining) = guard.bounds, state.position
    idle = math.floor(remaining / bounds.wear_min)
    prizes = math.ceil((advice_remaining - remaining) / bounds.wear_max)
    _require(hypotheses_16(guard, state, idle, prizes))
    idling = flat_actions(bounds)[0]
    poor, rich = Menu([idling]), Menu([idling, prize(bounds, state, prizes)])
    return [poor] * idle + [rich] * prizes + [poor] * (rounds_left - idle - prizes)


def _require(hypotheses: dict[str, bool]) -> None:
    unmet = [name for name, holds in hypotheses.items() if not holds]
    if unmet:
        raise InputError(f"the construction needs: {'; '.join(unmet)}")
