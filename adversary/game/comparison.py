"""How a closed-form guard stands to the game's value, position by position."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from adversary.game.values import Game
from reference import Guard, InputError, Number, Position, Problem

MAX_POSITIONS = 150_000


class Tally(NamedTuple):
    """Counts of positions."""

    unsafe: int  # the guard accepts a surplus from which the adversary wins
    exact: int
    overcautious: int  # it rejects a surplus that is safe


class Comparison(NamedTuple):
    """What a guard requires beyond V, for n from 1 to the horizon and R, A from 0 to the budget."""

    excess: dict[Position, Number]

    def sign(self, position: Position) -> int:
        return (self.excess[position] > 0) - (self.excess[position] < 0)

    @property
    def tally(self) -> Tally:
        signs = list(map(self.sign, self.excess))
        return Tally(*map(signs.count, (-1, 0, 1)))


def compare(game: Game, guard: type[Guard]) -> Comparison:
    check_positions(game.problem)
    required = guard(game.problem._replace(bounds=game.bounds), game.epsilon).required
    return Comparison({at: required(at) - game.value(at) for at in positions(game.problem)})


def check_positions(problem: Problem) -> None:
    if problem.horizon * max(problem.budget + 1, 0) ** 2 > MAX_POSITIONS:
        raise InputError(
            f"horizon {problem.horizon} and budget {problem.budget} are past the limit of "
            f"{MAX_POSITIONS:,} positions to compare, which is horizon * (budget + 1)^2"
        )


def positions(problem: Problem) -> Iterator[Position]:
    budgets = [Fraction(left) for left in range(int(problem.budget) + 1)]
    for rounds_left in range(1, problem.horizon + 1):
        yield from (Position(rounds_left, ours, advice) for ours in budgets for advice in budgets)
