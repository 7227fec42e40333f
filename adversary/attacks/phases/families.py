"""The scenarios that a search starts from. The likeliest come first, for one that is cut short."""

import math
from collections.abc import Iterator
from itertools import product
from random import Random

from adversary.attacks.phases.scenario import Offer, Phase, Pricing, Scenario
from adversary.attacks.sampling import random_length, random_level
from adversary.attacks.target import Target

RICHEST = Offer(Pricing.FIXED, 1)
POOREST = Offer(Pricing.FIXED, 1e-7)
ACCEPTED = Offer(Pricing.FLIP, 1)
REFUSED = Offer(Pricing.FLIP, 0)
TOO_HEAVY = Offer(Pricing.TOO_HEAVY, 1)
RISING = Offer(Pricing.FIXED, 0, final_level=1)


def families(target: Target) -> Iterator[Scenario]:
    """The classic lower bounds, in each shape of request and with each kind of advice."""
    shapes = [(False, 0)]
    if target.requests == "any" and not target.whole:
        shapes.append((True, 0))
    if target.requests in ("any", "menus"):
        shapes += [(False, 1), (False, 6)]
    advice = [(0, 0), (1, 1), (0, 1), (1, 0)] if target.advised else [(0, 0)]
    classics = list(_classics(target))
    # By the sum of the three ranks, so that each shape and advice is met early.
    ranks = product(range(len(classics)), range(len(shapes)), range(len(advice)))
    for classic, shape, hint in sorted(ranks, key=lambda r: r[0] + 5 * r[1] + 2 * r[2]):
        (curve, padding), (first, later) = shapes[shape], advice[hint]
        phases = (
            phase._replace(curve=curve, padding=padding, advice=later if number else first)
            for number, phase in enumerate(classics[classic])
        )
        yield Scenario(tuple(phases))


def _classics(target: Target) -> Iterator[list[Phase]]:
    budget, horizon, bounds = target.problem
    extra = float(target.ranges.heaviest - bounds.wear_min) or 1
    spare = float(budget - horizon * bounds.wear_min)
    spending = min(max(math.ceil(spare / extra), 1), horizon)  # rounds that use the spare budget
    packed = RICHEST._replace(packed=True)

    def phase(offer: Offer, rounds: int = horizon, idle: float = 0) -> Phase:
        return Phase(rounds, (offer,), idle)

    yield [phase(RICHEST)]
    # Drain the budget cheaply, to nothing or to a useless remainder, and then offer the most.
    for cheap in (ACCEPTED, POOREST):
        yield [phase(cheap)._replace(leaves=0, strands=True), phase(packed)]
        yield [phase(cheap)._replace(leaves=0), phase(packed, idle=1)]
    yield [phase(REFUSED)]
    yield [phase(TOO_HEAVY)]
    yield [phase(POOREST)]
    # Offer more and more, and stop when the policy has kept most in hand.
    yield [phase(RISING)]
    for leaves in (0.9, 0.5, 0.2):
        yield [phase(ACCEPTED)._replace(leaves=leaves), phase(REFUSED)]
    for rounds in (spending, 1):
        yield [phase(RICHEST, rounds), Phase(horizon)]
        yield [Phase(horizon - rounds), phase(RICHEST)]
        yield [phase(POOREST, rounds), phase(RISING)]
        yield [phase(RICHEST, rounds), phase(REFUSED)]
        yield [phase(RICHEST, rounds, idle=1), phase(ACCEPTED)._replace(leaves=0), phase(RICHEST)]
    yield [phase(ACCEPTED, horizon - spending), phase(RICHEST)]
    yield [phase(POOREST, spending), phase(TOO_HEAVY)]
    yield [phase(RICHEST._replace(final_level=0))]
    for wear in (0.5, 0.1):
        light = ACCEPTED._replace(wear=wear)
        yield [Phase(horizon, (light, REFUSED))]
        yield [phase(light)._replace(leaves=0, strands=True), phase(packed)]
        yield [phase(REFUSED._replace(wear=wear))]


def delayed(scenario: Scenario, target: Target, rounds: int) -> Scenario:
    """A short problem's scenario as the last `rounds`, after others that spend at the pace."""
    horizon = target.problem.horizon
    waiting = Phase(horizon - rounds, (ACCEPTED._replace(wear=target.ranges.paced_share),))
    phases = (
        phase._replace(leaves=phase.leaves and phase.leaves * rounds / horizon)
        for phase in scenario.phases
    )
    return Scenario((waiting, *phases), None if scenario.repeat is None else scenario.repeat + 1)


def random_offer(random: Random) -> Offer:
    """One of the classic offers, or one at any level, often with a wear of its own."""
    anywhere = Offer(random.choice((Pricing.FIXED, Pricing.FLIP)), random_level(random))
    offer = random.choice(
        (
            RICHEST,
            RICHEST,
            POOREST,
            ACCEPTED,
            REFUSED,
            REFUSED,
            TOO_HEAVY,
            RISING,
            anywhere,
            anywhere,
        )
    )
    return offer._replace(wear=random_level(random) or 1)


def random_phase(target: Target, random: Random) -> Phase:
    """Most are plain: one offer on a menu, and the least for idling."""

    def rarely() -> bool:
        return random.random() < 0.25

    return Phase(
        rounds=random_length(target.problem.horizon, random),
        offers=tuple(random_offer(random) for _ in range(random.choice((0, 1, 1, 1, 1, 1, 2, 3)))),
        idle=random_level(random) if rarely() else 0,
        advice=random_level(random) if target.advised else 0,
        curve=rarely() and not target.whole,
        padding=random_length(10, random) if rarely() and rarely() else 0,
    )


def random_scenario(target: Target, random: Random) -> Scenario:
    """Up to four random phases, which sometimes repeat."""
    phases = tuple(random_phase(target, random) for _ in range(random.randint(1, 4)))
    return Scenario(phases, 0 if random.random() < 0.2 else None)
