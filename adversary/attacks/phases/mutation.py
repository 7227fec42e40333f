"""The changes that a search makes to a scenario."""

from random import Random

from adversary.attacks.phases.evaluation import Trial
from adversary.attacks.phases.families import random_bait, random_offer, random_phase
from adversary.attacks.phases.scenario import Offer, Phase, Pricing, Scenario
from adversary.attacks.sampling import nudged, random_length, random_level
from adversary.attacks.target import Target

MOST_PHASES = 12
MOST_OFFERS = 4
MOST_PADDING = 30


def mutated(parent: Trial, other: Trial, target: Target, random: Random) -> Scenario:
    """The parent's scenario after one change or more. Some borrow phases from the other's."""
    phases, repeat = _as_played(parent), parent.scenario.repeat
    while True:
        move, index = random.random(), random.randrange(len(phases))
        if move < 0.5:
            phases[index] = changed_request(phases[index], target, random)
        elif move < 0.55:
            phases = _changed_everywhere(phases, index, target, random)
        elif move < 0.75:
            _change_end(phases, index, parent, target, random)
        elif move < 0.94:
            _rearrange(phases, index, parent, target, random)
        elif move < 0.97:
            phases[index:] = _as_played(other)[random.randrange(len(other.lengths)) :]
        else:
            repeat = index if repeat is None else None
        if random.random() < 0.6:
            break
    del phases[MOST_PHASES:]
    repeat = None if repeat is None else min(repeat, len(phases) - 1)
    return parent.scenario._replace(phases=tuple(phases), repeat=repeat)


def _as_played(trial: Trial) -> list[Phase]:
    """Without the phases that were never reached."""
    return list(trial.scenario.phases[: len(trial.lengths)])


def changed_request(phase: Phase, target: Target, random: Random) -> Phase:
    """The phase with one change to what its rounds offer."""
    offers, move = list(phase.offers), random.random()
    if target.advised and random.random() < 0.2:
        return phase._replace(advice=_changed_level(phase.advice, random))
    if target.goal != "regret" and random.random() < (0.25 if phase.bait else 0.05):
        return phase._replace(bait=_changed_bait(phase.bait, random))
    if move < 0.12:
        return phase._replace(idle=_changed_level(phase.idle, random))
    if move < 0.17 and target.requests == "any" and not target.whole:
        return phase._replace(curve=not phase.curve)
    if move < 0.2 and target.requests != "two-point":
        return phase._replace(padding=random.choice((0, random_length(MOST_PADDING, random))))
    most = 1 if target.requests == "two-point" else MOST_OFFERS
    if not offers or (move < 0.27 and len(offers) < most):
        offers.append(random_offer(random))
    elif move < 0.32:
        del offers[random.randrange(len(offers))]
    else:
        index = random.randrange(len(offers))
        offers[index] = _changed_offer(offers[index], random)
    return phase._replace(offers=tuple(offers))


def _changed_offer(offer: Offer, random: Random) -> Offer:
    move = random.random()
    if move < 0.4:
        return offer._replace(wear=_changed_level(offer.wear, random) or 1)
    if move < 0.48:
        return offer._replace(packed=not offer.packed)
    if move < 0.7:
        return offer._replace(level=_changed_level(offer.level, random))
    if move < 0.8:
        final = offer.level if offer.final_level is None else offer.final_level
        return offer._replace(final_level=random.choice((None, _changed_level(final, random))))
    if move < 0.85:
        return offer._replace(pricing=random.choice(list(Pricing)))
    return random_offer(random)._replace(wear=offer.wear)


def _changed_bait(bait: Offer | None, random: Random) -> Offer | None:
    if bait is None:
        return random_bait(random)
    return None if random.random() < 0.2 else _changed_offer(bait, random)


def _changed_level(level: float, random: Random) -> float:
    return random_level(random) if random.random() < 0.3 else nudged(level, random)


def _changed_everywhere(
    phases: list[Phase], index: int, target: Target, random: Random
) -> list[Phase]:
    """Give every phase one shape, or every offer one wear."""
    model = changed_request(phases[index], target, random)
    if not model.offers or random.random() < 0.3:
        return [phase._replace(curve=model.curve, padding=model.padding) for phase in phases]
    wear = nudged(model.offers[0].wear, random) or 1
    return [
        phase._replace(offers=tuple(offer._replace(wear=wear) for offer in phase.offers))
        for phase in phases
    ]


def _played_length(phases: list[Phase], index: int, parent: Trial) -> int:
    """How long the phase lasted in the parent, as far as earlier changes let us tell."""
    played = parent.lengths[index] if index < len(parent.lengths) else phases[index].rounds
    return max(played, 1)


def _change_end(
    phases: list[Phase], index: int, parent: Trial, target: Target, random: Random
) -> None:
    phase, move, horizon = phases[index], random.random(), target.problem.horizon
    if move < 0.15:
        phases[index] = phase._replace(rounds=horizon, leaves=0, strands=random.random() < 0.7)
    elif move < 0.25 or (move < 0.6 and phase.leaves is not None):
        leaves = random.random() if phase.leaves is None else nudged(phase.leaves, random)
        phases[index] = phase._replace(rounds=horizon, leaves=leaves)
    else:
        played = _played_length(phases, index, parent)
        reach = horizon if random.random() < 0.3 else played
        change = random.choice((-1, 1)) * random_length(reach, random)
        phases[index] = phase._replace(rounds=max(played + change, 1), leaves=None)
        if index + 1 < len(phases) and random.random() < 0.4:  # keep the later phases in place
            following = phases[index + 1]
            phases[index + 1] = following._replace(rounds=max(following.rounds - change, 1))


def _rearrange(
    phases: list[Phase], index: int, parent: Trial, target: Target, random: Random
) -> None:
    move, phase = random.random(), phases[index]
    played = _played_length(phases, index, parent)
    if move < 0.25 and len(phases) > 1:
        del phases[index]
    elif move < 0.35:
        phases.insert(random.randrange(len(phases)), phases.pop(index))
    elif move < 0.5:
        phases.insert(index, random_phase(target, random))
    elif move < 0.6:  # stop partway through it, and offer nothing more
        stopped = phase._replace(rounds=random.randint(1, played), leaves=None)
        phases[index:] = [stopped, Phase(target.problem.horizon)]
    else:  # split it, and change its beginning or its end
        part = random_length(max(played - 1, 1), random)
        changed = changed_request(phase, target, random)
        if random.random() < 0.3:
            changed = random_phase(target, random)
        rest = max(played - part, 1)
        if random.random() < 0.5:
            last = phase if phase.leaves is not None else phase._replace(rounds=rest)
            halves = [changed._replace(rounds=part, leaves=None), last]
        else:
            last = changed if changed.leaves is not None else changed._replace(rounds=part)
            halves = [phase._replace(rounds=rest, leaves=None), last]
        phases[index : index + 1] = halves
