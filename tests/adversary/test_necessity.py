import random
from fractions import Fraction

import pytest

from adversary import necessity
from adversary.game import Game, Offer, margin
from reference import Advice, Bounds, InputError, Instance, Menu, PaperGuard, Position, Problem, run
from reference.guards import State

TINY = Fraction(1, 10**9)


def best_surplus(guard, state, requests):
    """Over all our replies, with the advice at multiplier 0."""
    states = {state}
    for offer in map(Offer, requests):
        for point in offer.request.points:
            guard.bounds.check(point)
        states = {
            offer.played(guard.bounds, state, reply)
            for state in states
            for reply in offer.replies(guard.bounds, state.position)
        }
    assert {state.position.rounds_left for state in states} == {0}
    return max(state.surplus(guard.epsilon) for state in states)


def printed(lo, hi, rate_min, rate_max, epsilon):
    bounds = Bounds(*map(Fraction, (lo, hi, rate_max * hi, rate_min, rate_max)))
    return PaperGuard(Problem(Fraction(20), 4, bounds), Fraction(epsilon))


def random_guards(rng):
    for _ in range(60):
        lo, rate_min = Fraction(rng.randint(2, 6), 3), Fraction(rng.randint(0, 2), 2)
        hi, rate_max = lo + Fraction(rng.randint(0, 9), 4), rate_min + rng.randint(0, 3)
        yield printed(lo, hi, rate_min, rate_max, rng.choice(["1/10", 1, 50]))


def with_surplus(position, surplus):
    return State(position, Fraction(0), -surplus)


def test_14_wins_at_any_epsilon():
    rng = random.Random(14)
    for guard in random_guards(rng):
        n = rng.randint(1, 4)
        position = Position(n, n * guard.bounds.wear_max, n * guard.bounds.wear_max + n % 2)
        state = with_surplus(position, guard.required_14(position) - TINY)
        assert best_surplus(guard, state, necessity.construction_14(guard, state)) == -TINY


def test_15_wins():
    rng = random.Random(15)
    for guard in random_guards(rng):
        n = rng.randint(0, 4)
        position = Position(n, n * guard.bounds.wear_max + 1, n * guard.bounds.wear_max)
        state = with_surplus(position, guard.required_15(position) - TINY)
        assert best_surplus(guard, state, necessity.construction_15(guard, state)) == -TINY


def test_16_wins():
    rng = random.Random(16)
    for guard in random_guards(rng):
        lo, hi, _, _, rate_max = guard.bounds
        remaining = Fraction(rng.randint(0, 20), 5)
        spendable = rng.randint(1, 3) * rng.choice([lo, (lo + hi) / 2, hi])
        position = Position(10, remaining, remaining // lo * lo + spendable)
        violation = rate_max * min(hi, remaining) + TINY
        state = with_surplus(position, guard.required_16(position) - violation)
        assert best_surplus(guard, state, necessity.construction_16(guard, state)) < 0


@pytest.mark.parametrize(
    ("constraint", "position", "surplus", "unmet"),
    [
        (14, (3, 3, 3), "-3/10", r"R = n\*hi"),
        (14, (2, 4, 1), "-1/2", "A >= R"),
        (15, (1, 3, 0), "-1", r"A >= n\*hi"),
        (16, (2, 2, 3), "6/5", "by more than"),
        (16, (1, 1, 9), "1", r"k \+ m <= n"),
    ],
)
def test_without_a_hypothesis_a_violating_state_can_be_safe(constraint, position, surplus, unmet):
    guard = printed(1, 2, 1, 1, "1/10")
    state = with_surplus(Position(*position), Fraction(surplus))
    assert Fraction(surplus) < getattr(guard, f"required_{constraint}")(state.position)
    assert margin(Game(Problem(Fraction(9), 3, guard.bounds), guard.epsilon), state) >= 0
    with pytest.raises(InputError, match=unmet):
        getattr(necessity, f"construction_{constraint}")(guard, state)


def test_16_needs_the_advice_to_turn_greedy():
    guard, past = PaperGuard(Problem(6, 3, Bounds(1, 4, 4, 0, 1)), Fraction(1, 2)), [(1, 0), (3, 1)]
    state = State(Position(1, Fraction(0), Fraction(4)), Fraction(2), Fraction(0))
    requests = [Menu(past), Menu(past), *necessity.construction_16(guard, state)]

    def advice_earns(last):
        return run(Instance(requests, 6, bounds=guard.bounds, advice=[2, 2, last]), Advice).reward

    assert advice_earns(0) > (1 + guard.epsilon) * state.earned >= advice_earns(2)
