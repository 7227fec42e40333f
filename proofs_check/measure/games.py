"""Small random games, and a guard's slack in each of their positions."""

import random
from collections.abc import Iterator
from fractions import Fraction

from adversary.game import Game, Offer, attack, margin
from adversary.game.comparison import positions
from reference import Action, Bounds, Guard, Menu, Number, Problem
from reference.guards import State

SHORTFALL = Fraction(1, 10**9)
"""How far below V the adversary is started."""


def random_game(rng: random.Random) -> Game:
    """A small game, in which l may be 0, u may equal l, and fmax may bind."""
    lo, horizon = rng.choice([1, 1, 2]), rng.randint(2, 4)
    hi, rate_min = lo + rng.randint(1, 3), Fraction(rng.randint(0, 2), 2)
    rate_max = rate_min + Fraction(rng.randint(0, 6), 2)
    reward_max = rate_max * rng.choice([lo, hi - 1, hi, hi])
    bounds = Bounds(Fraction(lo), Fraction(hi), reward_max, rate_min, rate_max)
    budget = Fraction(horizon * lo + rng.randint(1, 3))
    return Game(Problem(budget, horizon, bounds), Fraction(1, rng.choice([1, 2, 10])))


def random_offer(rng: random.Random, bounds: Bounds) -> Offer:
    """Any menu on whole wears, with any advice."""
    lo, hi, reward_max, rate_min, rate_max = bounds
    points = []
    for wear in [lo, *(rng.randint(int(lo), int(hi)) for _ in range(rng.randint(1, 3)))]:
        least, most = rate_min * wear, min(rate_max * wear, reward_max)
        if least <= most:
            points.append(Action(wear, least + (most - least) * Fraction(rng.randint(0, 4), 4)))
    return Offer(Menu(points), rate_max * Fraction(rng.randint(0, 3), 3))


def slacks(game: Game, guard: Guard, rng: random.Random) -> Iterator[tuple[Number, Number]]:
    """For each position: our margin after the guard's fallback, and our deficit from below it.

    The first is the least over the adversary's best offer and a random one, starting from just
    the surplus that the guard requires. The second is the least over all our replies.
    """
    bounds = game.bounds
    for position in positions(game.problem):
        edge = State(position, Fraction(0), -guard.required(position))
        below = edge._replace(advice_earned=edge.advice_earned + SHORTFALL)
        best, margins = attack(game, below), []
        for offer in (best, random_offer(rng, bounds)):
            reply = offer.replies(bounds, position)[-1]
            if not bounds.retired(position.remaining):
                reply = guard.fallback(offer.request, edge, offer.advised(bounds, position), reply)
            margins.append(margin(game, offer.played(bounds, edge, reply)))
        escapes = (best.played(bounds, below, reply) for reply in best.replies(bounds, position))
        yield min(margins), -max(margin(game, state) for state in escapes)
