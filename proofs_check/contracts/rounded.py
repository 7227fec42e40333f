"""Whole runs of `Rounded`, for what the lemmas about one of its rounds take for granted.

They resume it from its books alone, with stand-ins for the request, ROB and the adviser.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from random import Random

from proofs_check.contracts.advice import advised_steps, same_books
from proofs_check.contracts.draws import SMALL, menu_or_curve, some_number
from proofs_check.contracts.requests import ZERO, best_action, offers
from reference import (
    Action,
    Bounds,
    Greedy,
    Menu,
    Number,
    Player,
    Policy,
    PricingPolicy,
    Problem,
    Request,
    Robust,
    Rounded,
    Settings,
)
from reference.repairs.rounded import Aim, Ledger, aim

LO, HI, EPSILON = Fraction(1), Fraction(4), Fraction(1)
BOUNDS = Bounds(LO, HI, HI, ZERO, HI)
CHANGING = {"_rounds_left", "_earned", "_offered", "_best", "note"}
"""The books, and what each round writes before it reads."""


class Idle(Policy):
    """A ROB that has no multiplier and wants nothing."""

    def decide(self, request: Request, remaining: Number) -> Action:
        return request.respond(ZERO, LO)


ROBS: tuple[type[Policy], ...] = Idle, Greedy, PricingPolicy, Robust


def try_rounded_runs(random: Random, horizon: int) -> Iterator[str]:
    kinds = [_some_request(random) for _ in range(3)]
    richest = {id(kind): best_action(kind, ZERO, HI) for kind in kinds}
    requests = random.choices(kinds, k=horizon)
    advice = random.choices([ZERO, some_number(random, 2)], k=horizon)
    problem = Problem(horizon * (1 + some_number(random, 2)) + 1, horizon, BOUNDS)
    rob = random.choice(ROBS if horizon <= SMALL else ROBS[:-1])  # Robust's Fractions grow long
    policy = Rounded(problem, Settings(epsilon=EPSILON), robust=rob)
    stated = math.ceil(math.sqrt(horizon / 2))
    if policy.aim != aim(problem, EPSILON, stated):
        yield f"over {horizon} rounds it does not aim with K = {stated}"

    player, constants = Player(problem, policy), _constants(policy)
    books = Ledger(horizon, problem.budget, ZERO, ZERO, problem.budget, ZERO)
    advised = advised_steps(problem, requests, advice, lasting=True)
    for request, multiplier, theirs in zip(requests, advice, advised, strict=True):
        action, best = player.play(request, multiplier).action, richest[id(request)]
        n, offered = books.rounds_left - 1, books.offered + best.reward
        before = Ledger(n, books.remaining, books.earned, offered, theirs.remaining, theirs.earned)
        books, when = before.after(action), f"in round {horizon - n} of {horizon}"
        if (policy._rounds_left, policy._earned, policy._offered) != (n, books.earned, offered):
            yield f"{when}, its books are wrong"
        if _constants(policy) != constants or policy._best != best:
            yield f"{when}, it remembers more than its books"
        if not same_books(policy.note.advice, theirs):
            yield f"{when}, its adviser does not play the advice, made to last"
        rivals = {request.points[0], theirs.action, best}
        if not offers(request, action) or not _is_cheapest(policy.aim, before, action, rivals):
            yield f"{when}, {action} is not the cheapest action that lasts"


def _some_request(random: Random) -> Menu:
    wears = [1, *random.sample([2, 3, 4], random.randint(1, 2))]
    rewards = [0, *(random.randint(1, 4) for _ in wears[1:])]
    return menu_or_curve(random, [Action(*point) for point in zip(wears, rewards, strict=True)])


def _constants(policy: Rounded) -> dict[str, object]:
    return {name: value for name, value in vars(policy).items() if name not in CHANGING}


def _is_cheapest(goal: Aim, ledger: Ledger, action: Action, rivals: set[Action]) -> bool:
    most = ledger.remaining - ledger.rounds_left * LO
    if action.wear > most:
        return False
    cost = goal.cost(ledger.after(action))
    lasting = (rival for rival in rivals - {action} if rival.wear <= most)
    return cost == 0 or all(cost <= goal.cost(ledger.after(rival)) for rival in lasting)
