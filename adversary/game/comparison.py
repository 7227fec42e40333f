"""How a closed-form guard stands to the game's value, position by position."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from adversary.game.values import Game
from reference import Guard, InputError, Number, Position, Problem, State

MAX_POSITIONS = 150_000
SHORTFALL = Fraction(1, 10**6)


class Tally(NamedTuple):
    """In how many positions a guard asks for less than V, exactly V, and more."""

    unsafe: int  # the guard accepts a surplus from which the adversary wins
    exact: int
    overcautious: int  # it rejects a surplus that is safe


class Comparison(NamedTuple):
    """What a guard requires beyond V, for n from 1 to the horizon and R, A from 0 to the budget."""

    excess: dict[Position, Number]

    @property
    def tally(self) -> Tally:
        """The positions, counted by the sign of their excess."""
        signs = list(map(sign, self.excess.values()))
        return Tally(*map(signs.count, (-1, 0, 1)))


def sign(excess: Number) -> int:
    """-1 where a guard is unsafe, 0 where it is exact and 1 where it is overcautious."""
    return 0 if not excess else 1 if excess > 0 else -1


def compare(game: Game, guard: type[Guard]) -> Comparison:
    """Grade a guard, given as its class, against the game's value in every position.

    Only `required` is graded. Raises `InputError` if the guard's own `holds` accepts other
    surpluses than that, or if the game has more than 150,000 positions.
    """
    count_positions(game.problem)
    graded = guard(game.problem._replace(bounds=game.bounds), game.epsilon)
    if guard.holds is not Guard.holds:
        for at in positions(game.problem):
            _check_threshold(graded, at)
    return Comparison({at: graded.required(at) - game.value(at) for at in positions(game.problem)})


def _check_threshold(guard: Guard, at: Position) -> None:
    """`holds` must accept the required surplus, and reject one just below it."""
    required = guard.required(at)
    earned = max(required, -required) + 1
    advice_earned = (1 + guard.epsilon) * earned - required
    enough, short = State(at, earned, advice_earned), State(at, earned, advice_earned + SHORTFALL)
    if not guard.holds(enough) or guard.holds(short):
        raise InputError(
            f"{guard.name}.holds departs from its `required` with {at.rounds_left} rounds left and "
            f"budgets {at.remaining} and {at.advice_remaining}; the game grades `required` alone"
        )


def count_positions(problem: Problem) -> int:
    """Refuses a game that has too many to compare."""
    count = problem.horizon * max(int(problem.budget) + 1, 0) ** 2
    if count > MAX_POSITIONS:
        raise InputError(
            f"horizon {problem.horizon} and budget {problem.budget} are past the limit of "
            f"{MAX_POSITIONS:,} positions to compare; a game has horizon * (budget + 1)^2"
        )
    return count


def positions(problem: Problem) -> Iterator[Position]:
    budgets = [Fraction(left) for left in range(int(problem.budget) + 1)]
    for rounds_left in range(1, problem.horizon + 1):
        yield from (Position(rounds_left, ours, advice) for ours in budgets for advice in budgets)
