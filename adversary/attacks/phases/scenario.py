"""A scenario: phases of like rounds, whose offers are priced by probing the policy."""

from enum import Enum
from typing import NamedTuple

SHORT_PHASE = 3
"""A phase of at most this many rounds may keep its length when the horizon changes."""


class Pricing(Enum):
    """How an action is priced. A level runs from 0, the least reward, to 1, the most."""

    FIXED = "the reward at the level"
    FLIP = "the least that the policy accepts if that is under the level, else the most it refuses"
    TOO_HEAVY = "the most reward, at the least wear that the policy then refuses"


class Offer(NamedTuple):
    """One action beyond idling."""

    pricing: Pricing
    level: float
    wear: float = 1  # from 0, the wear of idling, to 1, the heaviest
    final_level: float | None = None  # the level moves to this, geometrically, over the phase
    packed: bool = False  # lighten it so that a whole number of them fill the spare budget


class Phase(NamedTuple):
    """It ends after its rounds, or sooner if the policy's budget falls to the stated level."""

    rounds: int
    offers: tuple[Offer, ...] = ()
    idle: float = 0  # the level of idling's reward
    advice: float = 0  # from 0, for a multiplier of zero, to 1, for one that refuses everything
    curve: bool = False
    padding: int = 0  # further points, between idling and the first offer
    leaves: float | None = None  # this share of the budget; the last wear is cut to land there
    strands: bool = False  # and on top of that, just too little for the next phase's first offer
    bait: Offer | None = None  # offered instead, in a round where the policy would take an offer

    @property
    def size(self) -> int:
        return 2 + len(self.offers) + self.padding + self.curve + (self.bait is not None)


class Scenario(NamedTuple):
    """After the last phase it goes on from phase `repeat`, or else stays in the last."""

    phases: tuple[Phase, ...]
    repeat: int | None = None
    probed: int | None = None  # against an expectation: the seed of the run that prices the offers

    @property
    def size(self) -> int:
        """Of two scenarios that do as well, we keep the smaller."""
        return sum(phase.size for phase in self.phases)

    def stretched(self, factor: float, *, keep_short: bool) -> "Scenario":
        """For a horizon `factor` times as long."""
        phases = (
            phase
            if keep_short and phase.rounds <= SHORT_PHASE
            else phase._replace(rounds=max(round(phase.rounds * factor), 1))
            for phase in self.phases
        )
        return self._replace(phases=tuple(phases))
