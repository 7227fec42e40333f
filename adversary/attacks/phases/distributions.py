"""A scenario read as a distribution: each phase is one request, and its rounds are its weight."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from random import Random
from typing import TypeVar

from adversary.attacks.phases.black_box import BlackBox
from adversary.attacks.phases.families import DECOY, REFUSED, TOKEN
from adversary.attacks.phases.offers import Rounds
from adversary.attacks.phases.scenario import Offer, Phase, Pricing, Scenario
from adversary.attacks.request_space import RequestSpace
from adversary.attacks.result import Chance
from adversary.attacks.target import Target
from adversary.play.coins import seeded
from reference import Instance, Menu
from reference.numbers import exact

MOST_REQUESTS = 5

Item = TypeVar("Item")


def weights(target: Target, scenario: Scenario) -> Counter[tuple[Menu, float]]:
    """Each request with its advice, in floats, and its weight. Probes are of the first round."""
    space, seed = RequestSpace(target), target.settings.seed
    counts: Counter[tuple[Menu, float]] = Counter()
    with seeded(seed):
        box = BlackBox(target, seed)
        for phase in scenario.phases[:MOST_REQUESTS]:
            rounds = Rounds(space, phase, box)
            counts[rounds.request(), rounds.advice] += phase.rounds
    return counts


def sample(items: Sequence[Item], weight: Sequence[float], horizon: int, seed: int) -> list[Item]:
    """Independent draws. They share no random number with a policy that has the same seed."""
    return Random(f"requests/{seed}").choices(items, weight, k=horizon)


def exact_distribution(target: Target, scenario: Scenario) -> tuple[Chance, ...]:
    """In rationals, the likeliest request first."""
    space = RequestSpace(target)
    counts = weights(target, scenario)
    return tuple(
        Chance(
            Fraction(count, counts.total()),
            space.exact_request(request),
            exact(advice) if target.advised else None,
        )
        for (request, advice), count in counts.most_common()
    )


def draw_instance(target: Target, distribution: Sequence[Chance], seed: int) -> Instance:
    """One draw of all the rounds."""
    budget, horizon, bounds = target.problem
    drawn = sample(distribution, [float(each.probability) for each in distribution], horizon, seed)
    advice = [each.advice or 0 for each in drawn] if target.advised else None
    return Instance((each.request for each in drawn), budget, bounds=bounds, advice=advice)


def mixtures(target: Target) -> Iterator[Scenario]:
    """To start from: the richest request alone, and mixed with each kind of poorer one.

    Also the most that the policy refuses at first, mixed with each bait.
    """
    horizon, paced = target.problem.horizon, target.ranges.paced_share
    rich, refused = (Offer(Pricing.FIXED, 1),), (REFUSED._replace(packed=True),)
    others = [Phase(0), Phase(0, idle=1), Phase(0, (DECOY,))]
    others += [Phase(0, (Offer(Pricing.FIXED, level),)) for level in (0.5, 0.1, 1e-3)]
    others += [Phase(0, (Offer(Pricing.FIXED, level),), idle=1) for level in (1, 0.5)]
    others += [Phase(0, (Offer(Pricing.FIXED, 1, wear),)) for wear in (0.5, 0.1)]
    for advice in (0, 1) if target.advised else (0,):
        yield Scenario((Phase(horizon, rich, advice=advice),))
        for share in (paced, 0.5, paced / 2, 0.9):
            count = max(round(min(share, 0.95) * horizon), 1)
            for other in others:
                poorer = other._replace(rounds=max(horizon - count, 1))
                yield Scenario((Phase(count, rich, advice=advice), poorer))
            for bait in (TOKEN, DECOY):
                baiting = Phase(max(horizon - count, 1), (bait,))
                yield Scenario((Phase(count, refused, advice=advice), baiting))
