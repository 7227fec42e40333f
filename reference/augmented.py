"""Algorithm 2: follow ROB as far as the guard allows, and the advice otherwise."""

from typing import NamedTuple

from reference.guards import Position, State
from reference.line_5 import Choice, search_blends
from reference.model import Problem
from reference.numbers import Number
from reference.policies import Advice, Policy, PolicyFactory, Robust
from reference.requests import Action, Request
from reference.settings import Settings
from reference.simulation import Player, Step


class Blend(NamedTuple):
    """Algorithm 2's note on a round."""

    mode: str  # "blend", "no-blend" (line 5 had no solution), "17a" to "17d", or "retired"
    robust: Step
    advice: Step


class Augmented(Policy):
    """Algorithm 2. It earns at least 1 / (1 + epsilon) of the advice, under a safe guard.

    `robust` (ROB) and `adviser` are any policies, and each is simulated on a budget of its own.
    Pass them with `functools.partial`. The guard and epsilon come from the settings.
    """

    note: Blend

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        *,
        robust: PolicyFactory = Robust,
        adviser: PolicyFactory = Advice,
    ) -> None:
        super().__init__(problem, settings)
        self.guard = settings.guard(problem, self.parameters.epsilon)
        self._bisection = settings.bisection
        self._robust = Player(problem, robust(problem, settings))
        self._adviser = Player(problem, adviser(problem, settings))
        self._advice_before = self._adviser.remaining, self._adviser.earned
        self._rounds_left = problem.horizon + 1
        self._earned = 0 * problem.budget
        self._endgame: str | None = None  # the one that has latched

    def observe(self, request: Request, advice: Number | None) -> None:
        self._rounds_left -= 1
        self._advice_before = self._adviser.remaining, self._adviser.earned
        steps = self._robust.play(request, advice), self._adviser.play(request, advice)
        self.note = Blend("retired", *steps)
        self.guard.observe(self.note.advice.action)

    def decide(self, request: Request, remaining: Number) -> Action:
        advice_remaining, advice_earned = self._advice_before
        position = Position(self._rounds_left, remaining, advice_remaining)
        if not self._endgame:
            endgames = self.guard.endgames(position)
            self._endgame = min((name for name in endgames if endgames[name]), default=None)
        if self._endgame:
            mode, self.multiplier = self._endgame, 0 * remaining
            action = request.respond(self.multiplier, remaining)
        else:
            state = State(position, self._earned, advice_earned)
            mode, (self.multiplier, action) = self._line_5(request, state)
        self.note = self.note._replace(mode=mode)
        return action

    def learn(self, action: Action) -> None:
        self._earned += action.reward

    def _line_5(self, request: Request, state: State) -> tuple[str, Choice]:
        _, robust, advice = self.note
        remaining = state.position.remaining

        def admissible(action: Action) -> bool:
            return self.guard.holds(state.after(action, advice.action))

        wear_min = self.problem.bounds.wear_min
        multiplier, action = search_blends(
            request, wear_min, remaining, robust, advice, admissible, self._bisection
        )
        if admissible(action):
            return "blend", (multiplier, action)
        return "no-blend", (multiplier, self.guard.fallback(request, state, advice.action, action))
