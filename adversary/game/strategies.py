"""Best play for both sides. Below V the adversary wins, and at or above V we do."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from adversary.game.values import Game
from reference import (
    Action,
    Bounds,
    InputError,
    Instance,
    Menu,
    Number,
    Player,
    PolicyFactory,
    Position,
    Problem,
    Settings,
    Trace,
)
from reference.guards import State
from reference.numbers import exact

NULL = Action(Fraction(0), Fraction(0))


class Offer(NamedTuple):
    """A request, with the advice's multiplier for it."""

    request: Menu
    advice: Number = Fraction(0)

    def advised(self, bounds: Bounds, position: Position) -> Action:
        """The advice's action, on the budget that it has left."""
        left = position.advice_remaining
        return NULL if bounds.retired(left) else self.request.respond(self.advice, left)

    def replies(self, bounds: Bounds, position: Position) -> Sequence[Action]:
        """All that we can play."""
        left = position.remaining
        return [NULL] if bounds.retired(left) else self.request.affordable(left)

    def played(self, bounds: Bounds, state: State, reply: Action) -> State:
        return state.after(reply, self.advised(bounds, state.position))


def margin(game: Game, state: State) -> Number:
    """The surplus beyond V. The adversary can win if, and only if, it is negative."""
    return state.surplus(game.epsilon) - game.value(state.position)


def defend(game: Game, state: State, offer: Offer) -> Action:
    """Our safest reply. It never lowers the margin."""
    replies = offer.replies(game.bounds, state.position)
    return max(replies, key=lambda reply: margin(game, offer.played(game.bounds, state, reply)))


def attack(game: Game, state: State) -> Offer:
    """The adversary's best offer. If the margin is negative, it stays so after every reply."""
    plain = game.plain_actions()
    multipliers = [Fraction(0), game.bounds.rate_min] if game.full_range else [Fraction(0)]
    threats = [_wanted(game, state, threat) for threat in game.threats(state.position)]
    menus = [Menu({*plain, threat}) for threat in threats] or [Menu(plain)]
    return min(
        (Offer(menu, advice) for menu in menus for advice in multipliers),
        key=lambda offer: margin(
            game, offer.played(game.bounds, state, defend(game, state, offer))
        ),
    )


def _wanted(game: Game, state: State, threat: Action) -> Action:
    """No multiplier picks one wear out of a range at rate l, so it has to pay a little more.

    That gives up at most half of our deficit.
    """
    (wear, reward), (_, _, reward_max, rate_min, rate_max) = threat, game.bounds
    if not game.full_range or reward > rate_min * wear:
        return threat
    extra = max(-margin(game, state), 0) / (2 * game.epsilon)
    return Action(wear, min(reward + extra, rate_max * wear, reward_max))


def duel(
    game: Game, state: State, reply: Callable[[State, Offer], Action]
) -> tuple[list[Offer], State]:
    """Attack from any state until no round is left. Returns the offers and the final state."""
    offers = []
    while state.position.rounds_left:
        offers.append(attack(game, state))
        state = offers[-1].played(game.bounds, state, reply(state, offers[-1]))
    return offers, state


def punish(
    game: Game, policy: PolicyFactory, settings: Settings, *, past: Sequence[Offer] = ()
) -> Trace:
    """Run a policy on `past`, then against the adversary, in rationals.

    If the policy's surplus is below V when `past` ends, or ever after, it ends inconsistent.
    """
    problem = Problem(exact(game.problem.budget), game.problem.horizon, game.bounds)
    problem.check()
    if len(past) > problem.horizon:
        raise InputError(f"the past has {len(past)} rounds, and the horizon is {problem.horizon}")
    if past:
        _instance(problem, past)  # refuses requests that break the bounds
    settings = settings.filled(problem)
    player, steps = Player(problem, policy(problem, settings)), []

    def reply(_: State, offer: Offer) -> Action:
        steps.append(player.play(*offer))
        return steps[-1].action

    state = opening(problem)
    for offer in past:
        state = offer.played(game.bounds, state, reply(state, offer))
    instance = _instance(problem, [*past, *duel(game, state, reply)[0]])
    return Trace(instance, type(player.policy), settings, tuple(steps))


def _instance(problem: Problem, offers: Sequence[Offer]) -> Instance:
    requests, advice = zip(*offers, strict=True)
    return Instance(requests, problem.budget, bounds=problem.bounds, advice=advice)


def opening(problem: Problem) -> State:
    budget, horizon, _ = problem
    return State(Position(horizon, budget, budget), 0 * budget, 0 * budget)
