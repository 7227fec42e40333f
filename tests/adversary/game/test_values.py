from fractions import Fraction
from functools import cache
from itertools import product

import pytest

from adversary.game import Game, compare
from adversary.game.comparison import positions
from reference import Bounds, InputError, PaperGuard, Position, Problem, RefinedGuard, SoundGuard


def problem(budget, horizon, *bounds):
    return Problem(Fraction(budget), horizon, Bounds(*map(Fraction, bounds)))


def minimax(bounds, grid, full_range):
    """The value at epsilon = 1 over every menu with rewards in steps of 1 / grid."""
    lo, hi, reward_max, rate_min, rate_max = bounds
    columns = [
        [(b, f) for f in range(rate_min * b * grid, min(rate_max * b, reward_max) * grid + 1)]
        + [None] * (b > lo and not full_range)
        for b in range(lo, hi + 1)
    ]
    menus = [[point for point in menu if point] for menu in product(*columns)]

    def playable(menu, left):
        return [point for point in menu if point[0] <= left] or [(0, 0)]

    @cache
    def value(n, ours, advice):
        return n and max(
            min(
                value(n - 1, ours - b, advice - wear) + reward - 2 * f
                for b, f in playable(menu, ours)
            )
            for menu in menus
            for wear, reward in playable(menu, advice)
        )

    return lambda n, ours, advice: Fraction(value(n, int(ours), int(advice)), grid)


@pytest.mark.parametrize("full_range", [False, True])
@pytest.mark.parametrize(
    ("bounds", "horizon", "budget"),
    [
        ((1, 2, 4, 1, 2), 3, 5),
        ((1, 2, 2, 0, 1), 4, 5),
        ((1, 3, 6, 1, 2), 2, 7),
        ((2, 3, 4, 1, 3), 3, 7),
        ((2, 4, 4, 1, 1), 4, 9),
        ((2, 2, 6, 1, 3), 3, 7),
    ],
)
def test_values_match_minimax_over_all_menus(bounds, horizon, budget, full_range):
    game = Game(problem(budget, horizon, *bounds), 1, full_range=full_range)
    brute = minimax(bounds, 2 ** (horizon - 1), full_range)
    assert all(game.value(at) == brute(*at) for at in positions(game.problem))


def test_a_wear_that_would_earn_too_much_is_never_offered():
    game = Game(problem(4, 1, 1, 3, 2, 1, 2), 1)
    assert game.value(Position(1, 2, 3)) == -1  # wear 3 would need a reward of 3


def test_rounding_in_float_bounds_loses_no_wear():
    game = Game(Problem(4.0, 1, Bounds(1.0, 3.0, 5.0, 5 / 3, 5 / 3)), 1.0)
    assert game.value(Position(1, 2.0, 3.0)) == pytest.approx(5 - 2 * 5 / 3)


def test_values_are_exact_at_any_epsilon():
    game = Game(problem(3, 2, 1, 2, "14/3", "1/7", "7/3"), Fraction(2, 5))
    # Copying (2, f) leaves us retired, and the advice 1 to spend at 7/3. Idling is then safe.
    copied, idled = Fraction(7, 3), Fraction(-2, 35) - Fraction(1, 5)
    assert game.value(Position(2, 2, 3)) == max(
        (copied + Fraction(2, 5) * idled) / Fraction(7, 5),
        game.value(Position(1, 1, 2)) - Fraction(2, 35),
    )


@pytest.mark.parametrize(
    ("full_range", "tallies"),
    [
        (False, [(735, 172, 1405), (0, 1009, 1303), (0, 1395, 917)]),
        (True, [(0, 463, 1849), (0, 136, 2176), (0, 136, 2176)]),
    ],
)
def test_the_table_of_guards(full_range, tallies):
    game = Game(problem(16, 8, 1, 3, 12, 1, 4), Fraction(1, 2), full_range=full_range)
    assert [compare(game, g).tally for g in (PaperGuard, SoundGuard, RefinedGuard)] == tallies


def test_a_budget_that_cannot_be_spent_costs_nothing_to_solve():
    game = Game(problem(10**50, 3, 1, 2, 4, 1, 2), 1)
    assert game.value(Position(3, 10**50, 10**50)) == -3


@pytest.mark.parametrize("position", [(3, 1, 1), (-1, 1, 1), (1, 5, 1), (1, 1, -1), (1, 1.5, 1)])
def test_a_position_outside_the_game_is_refused(position):
    with pytest.raises(InputError):
        Game(problem(4, 2, 1, 2, 4, 1, 2), 1).value(Position(*position))
