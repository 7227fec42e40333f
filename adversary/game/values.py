"""The consistency game on whole-number wears, solved by backward induction.

Each round the adversary picks the advice's action (b, f), and offers it beside idling at rate l.
We copy the advice or decline to. V(n, R, A) is the least surplus (1 + epsilon) F - F_adv from
which we can end at zero or above. A request that offers more can only help us, so V is the value
of the game over all requests.
"""

from fractions import Fraction
from typing import NamedTuple

from adversary.game.limits import check_game, reward_denominator, top_budget, whole
from reference import Action, Bounds, InputError, Number, Position, Problem
from reference.numbers import exact, exceeds

_Table = list[list[int]]
"""A number for each R and each A, in units of 1 / the common denominator."""


class _Wear(NamedTuple):
    """A wear with its least and its greatest reward."""

    wear: int
    least: int
    most: int


class Game:
    """V for up to `problem.horizon` rounds left, and budgets of up to `problem.budget`.

    With `full_range`, every request also offers every whole wear at rate l.
    """

    def __init__(self, problem: Problem, epsilon: Number, *, full_range: bool = False) -> None:
        check_game(problem, epsilon)
        self.problem, self.epsilon, self.full_range = problem, exact(epsilon), full_range
        self.bounds = Bounds(*map(exact, problem.bounds))
        self._lo, self._budget = int(self.bounds.wear_min), int(problem.budget)
        # Integers over one denominator are as exact as Fractions, and need no gcd.
        self._p, self._q = (1 + self.epsilon).as_integer_ratio()
        self._unit = reward_denominator(self.bounds, self.epsilon) * self._p**problem.horizon
        self._wears = self._possible_wears()
        self._others = self._wears if full_range else self._wears[:1]
        self._values: list[_Table] = [[[0]]]
        for rounds_left in range(1, problem.horizon + 1):
            self._values.append(self._solve(rounds_left))

    def value(self, position: Position) -> Fraction:
        """V: the least surplus that secures consistency."""
        return Fraction(self._at(*self._indices(position)), self._unit)

    def threats(self, position: Position) -> list[Action]:
        """For each wear that the advice can pay, the reward that is hardest for us to answer."""
        rounds_left, remaining, advice_remaining = self._indices(position)
        threats = []
        for wear, least, most in self._wears:
            if wear > advice_remaining:
                break
            reward, left = Fraction(most), advice_remaining - wear
            if wear <= remaining:
                copied = self._at(rounds_left - 1, remaining - wear, left)
                tie = (copied - self._declined(rounds_left, remaining, left)) / (1 + self.epsilon)
                reward = max(Fraction(least), min(tie, reward))
            threats.append(Action(Fraction(wear), reward / self._unit))
        return threats

    def plain_actions(self) -> list[Action]:
        """What every request offers."""
        return [Action(Fraction(b), Fraction(f, self._unit)) for b, f, _ in self._others]

    def _solve(self, rounds_left: int) -> _Table:
        p, q = self._p, self._q
        budgets = range(top_budget(self.problem, rounds_left) + 1)
        later = [[self._at(rounds_left - 1, r, a) for a in budgets] for r in budgets]
        table = []
        for remaining in budgets:
            declined = [self._declined(rounds_left, remaining, a) for a in budgets]
            row = declined[: self._lo]  # the advice is retired
            for advice_remaining in budgets[self._lo :]:
                needs = []
                for wear, least, most in self._wears[: advice_remaining - self._lo + 1]:
                    left = advice_remaining - wear
                    need = declined[left] + most
                    if wear <= remaining:
                        # Declining needs more as the reward rises, and copying needs less. The
                        # adversary takes the reward where they cross, or the end nearest to it.
                        copied = later[remaining - wear][left]
                        crossing = (q * copied + (p - q) * declined[left]) // p
                        need = min(need, crossing, copied - (p - q) * least // q)
                    needs.append(need)
                row.append(max(needs))
            table.append(row)
        return table

    def _declined(self, rounds_left: int, remaining: int, advice_left: int) -> int:
        """The surplus needed if we do not copy, apart from what the advice earns this round."""
        needs = [
            self._at(rounds_left - 1, remaining - wear, advice_left) - self._p * reward // self._q
            for wear, reward, _ in self._others
            if wear <= remaining
        ]
        return min(needs) if needs else self._at(rounds_left - 1, remaining, advice_left)

    def _at(self, rounds_left: int, remaining: int, advice_remaining: int) -> int:
        table = self._values[rounds_left]
        top = len(table) - 1
        return table[min(remaining, top)][min(advice_remaining, top)]

    def _indices(self, position: Position) -> tuple[int, int, int]:
        rounds_left, horizon, budget = position.rounds_left, self.problem.horizon, self._budget
        remaining = whole(position.remaining, "our remaining budget")
        advice_remaining = whole(position.advice_remaining, "the advice's remaining budget")
        if not (
            0 <= rounds_left <= horizon
            and all(0 <= left <= budget for left in (remaining, advice_remaining))
        ):
            raise InputError(
                f"n = {rounds_left}, R = {remaining}, A = {advice_remaining} is outside the game "
                f"of horizon {horizon} and budget {budget}"
            )
        return rounds_left, remaining, advice_remaining

    def _possible_wears(self) -> list[_Wear]:
        """A wear is impossible if it must earn more than reward_max."""
        given, (_, _, reward_max, rate_min, rate_max) = self.problem.bounds, self.bounds
        wears = []
        for wear in range(self._lo, max(self._lo, top_budget(self.problem, 1)) + 1):
            if not exceeds(given.rate_min * wear, given.reward_max):  # floats get their tolerance
                least = rate_min * wear
                most = max(least, min(rate_max * wear, reward_max))
                wears.append(_Wear(wear, int(least * self._unit), int(most * self._unit)))
        return wears
