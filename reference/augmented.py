"""Algorithm 2: follow ROB as far as the guard allows, and the advice otherwise."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from reference.frontier import frontier
from reference.guards import Position, State
from reference.model import Problem
from reference.numbers import Number, at_least
from reference.policies import Advice, Policy, PolicyFactory, Robust
from reference.requests import Action, Request, slope
from reference.settings import Settings
from reference.simulation import Player, Step

BISECTION_STEPS = 40

Choice = tuple[Number | None, Action]
"""A multiplier and its response, or None and a policy's own action."""


class Blend(NamedTuple):
    """Algorithm 2's note on a round."""

    mode: str  # "blend", "no-blend" (line 5 had no solution), "17a" to "17d", or "retired"
    robust: Step
    advice: Step


class Augmented(Policy):
    """`robust` and `adviser` are any policies. Each is simulated on a budget of its own."""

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
        self._rounds_left = problem.horizon + 1
        self._earned = 0 * problem.budget
        self._endgame: str | None = None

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

        if self._bisection and robust.multiplier is not None and advice.multiplier is not None:
            choices = bisect(request, remaining, robust.multiplier, advice.multiplier, admissible)
        else:
            choices = blends(request, self.problem.bounds.wear_min, remaining, robust, advice)
        for multiplier, action in choices:
            if admissible(action):
                return "blend", (multiplier, action)
        return "no-blend", (multiplier, self.guard.fallback(request, state, advice.action, action))


def blends(
    request: Request, wear_min: Number, remaining: Number, robust: Step, advice: Step
) -> Iterator[Choice]:
    """Every response as lambda falls from 1 (ROB) to 0 (the advice), with a multiplier for it."""
    first = _follow(robust, request, wear_min, remaining)
    yield first
    last = _follow(advice, request, wear_min, remaining)
    low, high = sorted((first[1].wear, last[1].wear))
    corners = frontier(request, wear_min, remaining) if low < high else []
    between: list[Choice] = [
        ((slope(left, corner) + slope(corner, right)) / 2, corner)
        for left, corner, right in zip(corners, corners[1:], corners[2:], strict=False)
        if low < corner.wear < high
    ]
    yield from between if first[1].wear == low else reversed(between)
    yield last


def bisect(
    request: Request,
    remaining: Number,
    robust: Number,
    advice: Number,
    admissible: Callable[[Action], bool],
) -> Iterator[Choice]:
    """The search of Section V-C, which takes the admissible lambda for an interval from 0."""
    yield robust, request.respond(robust, remaining)
    good, bad = advice, robust
    for _ in range(BISECTION_STEPS):
        middle = (good + bad) / 2
        if admissible(request.respond(middle, remaining)):
            good = middle
        else:
            bad = middle
    yield good, request.respond(good, remaining)


def _follow(step: Step, request: Request, wear_min: Number, remaining: Number) -> Choice:
    """What following a policy means on our budget. One with no multiplier is copied (Remark 3)."""
    if step.multiplier is not None:
        return step.multiplier, request.respond(step.multiplier, remaining)
    if step.wear > 0 and at_least(remaining, step.wear):
        return None, step.action
    return None, request.respond(0 * remaining, remaining if step.wear > 0 else wear_min)
