"""An adversary's script: the structured families, and the changes that a search makes to one.

Each round offers idling and one heavier action, priced against the policy's own multiplier. While
the multiplier is below the round's aim, the offer is a bait: it just pays, so the policy spends
wear for little. Otherwise it is a tease: it just fails to pay, so only OPT or the advice takes it.
"""

from collections.abc import Iterator
from fractions import Fraction
from random import Random
from typing import Any, NamedTuple

import numpy as np

from adversary.attacks.target import Target
from adversary.play.batch import Floats
from reference.numbers import exact

AIM, EXCESS, IDLE, ADVICE = range(4)
"""A round's genes, from 0 to 1. An excess moves the offer from the tie; 1 withdraws a tease."""


class Script(NamedTuple):
    genes: Floats  # one row a gene, one column a round
    wear: Fraction  # of the heavier action
    adaptive: bool  # if not, prices are set as though the multiplier were zero
    method: str


_Phase = tuple[float, float, float, float]
_TEASE, _BAIT, _RICH, _FREE = (0, 0, 0, 0), (1, 0, 0, 0), (1, 1, 0, 0), (1, 1, 1, 0)
_BARE = (0, 1, 0, 0)


def families(target: Target) -> Iterator[Script]:
    """The likeliest come first, for a search that is cut short."""
    horizon = target.problem.horizon
    time = (np.arange(horizon) + 0.5) / horizon
    wears = target.round_wears()
    for wear in wears[:: len(wears) // 4 or 1]:
        spent = min(float(target.problem.pace / wear), 1)  # when greedy play runs out
        for genes, adaptive, method in _shapes(time, spent):
            yield Script(genes, wear, adaptive, method)
            if target.advised:
                for timid in (time < 1, time < spent, time > spent):
                    yield Script(np.vstack([genes[:ADVICE], timid]), wear, adaptive, method)


def _shapes(time: Floats, spent: float) -> Iterator[tuple[Floats, bool, str]]:
    def phases(first: _Phase, condition: Any, second: _Phase) -> Floats:
        return np.where(condition, _column(first), _column(second))

    for share in (spent, 0, 1, spent / 2, (1 + spent) / 2):
        yield phases(_RICH, time < share, _TEASE), True, "phases"
        yield phases(_BAIT, time < share, _TEASE), True, "phases"
        yield phases(_BAIT, time < share, _FREE), False, "phases"
        yield phases(_RICH, time < share, _BAIT), False, "phases"
    for aim in (1, 0.3, 0.1, 0.03, 0.01, 1e-6):
        yield phases((aim, 0, 0, 0), time < 1, _TEASE), True, "adaptive prices"
        yield phases((aim, 0, 0, 0), time < spent, _TEASE), True, "adaptive prices"
        yield phases((aim, 0, 0, 0), time < 0.9, _BAIT), True, "adaptive prices"
    for rounds in (1, 2, len(time) / 50, len(time) / 10):
        # Free rewards lift a rolling average. As it sinks again, baits are cheap.
        for aim in (1, 0.1, 1e-6):
            yield phases(_FREE, time * len(time) < rounds, (aim, 0, 0, 0)), True, "phases"
    for slope in (time, 1 - time, time**3):
        yield np.outer((1, 0, 0, 0), slope), True, "ramp"
        yield np.outer((0, 1, 0, 0), slope) + _column(_BAIT), False, "ramp"
    for bursts in (2, 5, 20):
        for low, high, adaptive in ((_BAIT, _TEASE, True), (_BAIT, _RICH, False)):
            yield phases(low, time * bursts % 1 < spent, high), adaptive, "bursts"
    for share in (0.2, 0.4, 0.6, 0.8):
        yield phases(_TEASE, time < share, _BARE), True, "phases"


def random_phases(target: Target, random: Random) -> Script:
    horizon = target.problem.horizon
    genes = np.zeros((4, horizon))
    for start in [0, *sorted(_place(horizon, random) for _ in range(random.randint(1, 4)))]:
        quiet = [_level(random) if random.random() < 0.5 else 0 for _ in (EXCESS, IDLE)]
        genes[:, start:] = _column((_level(random), *quiet, _level(random) * target.advised))
    return Script(genes, random.choice(target.round_wears()), random.random() < 0.85, "phases")


def _column(phase: tuple[float, ...]) -> Floats:
    return np.array(phase, dtype=float)[:, None]


def lengthened(script: Script, horizon: int) -> Iterator[Script]:
    """The script in slow motion; and with its ends as they are and its middle repeated."""
    short, rounds = script.genes.shape[1], np.arange(horizon)
    end = short // 3
    middle = end + (rounds - end) % (short - 2 * end)
    padded = np.select([rounds < end, rounds >= horizon - end], [rounds, rounds - horizon], middle)
    for source in (rounds * short // horizon, padded):
        yield script._replace(genes=script.genes[:, source])


def answered(script: Script, worn: Floats, random: Random) -> Script:
    """Over some rounds, offer the most where the policy idled and the least where it did not.

    This finds baits and teases for a policy that has no multiplier to read.
    """
    start = _place(len(worn), random) * (random.random() < 0.5)
    span = slice(start, start + _length(len(worn), random) if random.random() < 0.5 else None)
    genes = script.genes.copy()
    genes[AIM, span], genes[EXCESS, span] = 1, worn[span] < float(script.wear)
    return script._replace(genes=genes, method="search")


def mutated(script: Script, target: Target, random: Random) -> Script:
    genes, wear, adaptive, _ = script
    genes = genes.copy()
    while True:
        move = random.random()
        if move < 0.07:
            wear = _other_wear(wear, target, random)
        elif move < 0.08:
            adaptive = not adaptive
        elif move < 0.3:
            _shift(genes, random)
        else:
            row = random.choice((AIM, AIM, AIM, EXCESS, IDLE, *[ADVICE] * 2 * target.advised))
            _repaint(genes[row], random)
        if random.random() < 0.5:
            return Script(genes, wear, adaptive, "search")


def _other_wear(wear: Fraction, target: Target, random: Random) -> Fraction:
    lo, step = exact(target.problem.bounds.wear_min), target.wear_step
    jump = random.choice((-1, 1)) * _length(int((target.heaviest - lo) / step), random)
    return min(lo + max((wear - lo) // step + jump, 1) * step, target.heaviest)


def _length(horizon: int, random: Random) -> int:
    """From 1 to the horizon, with every order of magnitude as likely."""
    return int((horizon + 1) ** random.random())


def _place(horizon: int, random: Random) -> int:
    """A round: anywhere, or near one of the ends."""
    near = _length(horizon, random)
    return random.choice((near - 1, horizon - near, *random.choices(range(horizon), k=2)))


def _shift(genes: Floats, random: Random) -> None:
    """Move some rounds elsewhere, or drop them and make another round last longer."""
    horizon = genes.shape[1]
    start, stop = sorted((_place(horizon, random), _place(horizon, random)))
    count = _length(stop + 1 - start, random)
    span = genes[:, start : stop + 1][:, :: random.choice((1, -1))]
    filler = span[:, -count:] if random.random() < 0.5 else span[:, :1]
    span[:, :count], span[:, count:] = filler.copy(), span[:, :-count].copy()


def _repaint(row: Floats, random: Random) -> None:
    """Set a gene, over some rounds or over one of its runs, to a level, a ramp or bursts."""
    start = _place(len(row), random)
    stop = start + _length(len(row), random)
    if random.random() < 0.25:
        others = np.flatnonzero(row != row[start])
        start, stop = (
            others[others < start].max(initial=-1) + 1,
            others[others > start].min(initial=len(row)),
        )
    elif random.random() < 0.5:
        start, stop = max(2 * start - stop + 1, 0), start + 1
    span, style = row[start:stop], random.random()
    if style < 0.6:
        span[:] = _level(random)
    elif style < 0.8:
        span[:] = np.minimum(span * random.lognormvariate(0, 10 ** random.uniform(-2, 0)), 1)
    elif style < 0.92:
        span[:] = np.linspace(_level(random), _level(random), len(span))
    else:
        span[:: _length(len(span), random)] = _level(random)


def _level(random: Random) -> float:
    return random.choice((0, 0, 1, 1, random.random(), 10 ** random.uniform(-3, 0)))
