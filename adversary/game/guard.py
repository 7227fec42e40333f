"""Algorithm 2's weakest consistent guard: surplus >= V."""

from functools import lru_cache

from adversary.game.limits import whole
from adversary.game.values import Game
from reference import Action, InputError, Instance, Menu, Number, Position, Problem
from reference.model import distinct
from reference.numbers import exact
from reference.repairs.idling_guard import IdlingGuard

_solved = lru_cache(maxsize=1)(Game)
"""A run and its monitor, or a search's many runs, share one problem."""


class ExactGuard(IdlingGuard):
    """The guard surplus >= V, the weakest that keeps Algorithm 2 consistent.

    Use it as `Settings(guard=ExactGuard)`. Wears and the budget must be whole numbers. It keeps
    (17a) and (17d), where greedy play is the safest of all.
    """

    name = "exact"

    def __init__(self, problem: Problem, epsilon: Number) -> None:
        super().__init__(problem, epsilon)
        self.game = _solved(problem.convert(exact), exact(epsilon))

    @staticmethod
    def check(instance: Instance) -> None:
        """Refuse, before any round is played, an instance that has a wear with a fraction.

        A curve passes if its corners do: (7) stops at a corner, or where the budget ends.
        """
        whole(instance.problem.budget, "the budget")
        for number, request in distinct(instance.requests):
            if not isinstance(request, Menu):
                raise InputError(f"round {number}: the exact game needs a menu or a curve")
            for wear, _ in request.points:
                whole(wear, f"a wear in round {number}")

    def observe(self, advised: Action) -> None:
        whole(advised.wear, "the advice's wear")

    def required(self, position: Position) -> Number:
        return self.game.value(position)
