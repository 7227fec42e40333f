"""The scenarios that a search starts from. The likeliest come first, for one that is cut short."""

import math
from collections.abc import Iterable, Iterator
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

TOKEN = ACCEPTED._replace(wear=1e-4)
"""A bait that uses up the policy's turn, and earns it almost nothing."""

DECOY = RICHEST._replace(wear=1e-4)
"""A bait that shows the policy the top rate, on almost no wear."""


def families(target: Target) -> Iterator[Scenario]:
    """The classic lower bounds, in each shape of request and with each kind of advice."""
    shapes = [(False, 0)]
    if target.requests == "any" and not target.whole:
        shapes.append((True, 0))
    if target.requests in ("any", "menus"):
        shapes += [(False, 1), (False, 6)]
    advice = [(0, 0), (1, 1), (0, 1), (1, 0)] if target.advised else [(0, 0)]
    classics = list(_classics(target))
    ranks = product(range(len(classics)), range(len(shapes)), range(len(advice)))
    for classic, shape, hint in sorted(ranks, key=lambda each: _turn(*each)):
        (curve, padding), (first, later) = shapes[shape], advice[hint]
        phases = (
            phase._replace(curve=curve, padding=padding, advice=later if number else first)
            for number, phase in enumerate(classics[classic])
        )
        yield Scenario(tuple(phases))


def _turn(classic: int, shape: int, advice: int) -> int:
    """Each shape and advice is met early, but rare shapes hold up few of the plain classics."""
    return classic * (1 + 2 * shape) + 5 * shape + 2 * advice


def against_coins(target: Target, seeds: Iterable[int]) -> Iterator[Scenario]:
    """For an expectation: a budget's worth and then nothing, so that waiting never pays.

    First the poorest alone. Then, after the poorest, what the run of each seed only just refuses.
    """
    horizon, spending = target.problem.horizon, _spending(target)
    poorest, refused = (
        Phase(spending, (offer._replace(packed=True),)) for offer in (POOREST, REFUSED)
    )
    yield Scenario((poorest, Phase(horizon)))
    for seed in seeds:
        yield Scenario((poorest, refused, Phase(horizon)), probed=seed)


def _spending(target: Target) -> int:
    """How many of the heaviest actions use up the spare budget."""
    budget, horizon, bounds = target.problem
    extra = float(target.ranges.heaviest - bounds.wear_min) or 1
    spare = float(budget - horizon * bounds.wear_min)
    return min(max(math.ceil(spare / extra), 1), horizon)


def _classics(target: Target) -> Iterator[list[Phase]]:
    horizon, spending = target.problem.horizon, _spending(target)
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
    # Offer the most at the start alone, or at the end alone.
    for rounds in (spending, 1):
        yield [phase(RICHEST, rounds), Phase(horizon)]
        yield [Phase(horizon - rounds), phase(RICHEST)]
    yield from ([single] for single in _reactive(horizon))
    # Offer nothing until the policy is eager to spend, and then sell it the least.
    for share in (0.5, 0.25):
        waiting = Phase(math.ceil(share * horizon))
        yield [waiting, phase(ACCEPTED)._replace(leaves=0, strands=True), phase(packed)]
        yield [waiting, phase(ACCEPTED, spending), phase(REFUSED)]
    for rounds in (spending, 1):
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


def _reactive(horizon: int) -> Iterator[Phase]:
    """Single phases that change course by themselves, as the policy's answers do."""
    richest, refused = (offer._replace(packed=True) for offer in (RICHEST, REFUSED))
    # Keep the policy from ever taking a real offer.
    for bait, offer in product((TOKEN, DECOY), (richest, refused)):
        yield Phase(horizon, (offer,), bait=bait)
    for wear in (0.7, 0.35):
        yield Phase(horizon, (richest,), bait=ACCEPTED._replace(wear=wear))
    # Pay the policy's price until that passes a level, and then stay just below it.
    for level in (0.3, 0.6, 0.15, 0.45, 0.8, 0.05):
        yield Phase(horizon, (Offer(Pricing.FLIP, level, packed=True),))


def delayed(scenario: Scenario, target: Target, rounds: int) -> Scenario:
    """A short problem's scenario as the last `rounds`, after others that spend at the pace."""
    horizon = target.problem.horizon
    waiting = Phase(horizon - rounds, (ACCEPTED._replace(wear=target.ranges.paced_share),))
    phases = (
        phase._replace(leaves=phase.leaves and phase.leaves * rounds / horizon)
        for phase in scenario.phases
    )
    repeat = None if scenario.repeat is None else scenario.repeat + 1
    return scenario._replace(phases=(waiting, *phases), repeat=repeat)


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


def random_bait(random: Random) -> Offer:
    """Most often one that the policy only just takes."""
    lighter = ACCEPTED._replace(wear=random.random())
    return random.choice((TOKEN, DECOY, lighter, lighter, random_offer(random)))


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
