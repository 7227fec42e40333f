"""An adversary's script: for each round, how to price one offer against the policy's multiplier.

Each round offers idling and one heavier action. While the multiplier is below the round's aim,
the offer just pays, so the policy accepts it and spends wear for little. Otherwise it just fails
to pay, so the policy refuses it and only OPT or the advice gains.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from adversary.play.batch import Floats

AIM, EXCESS, IDLE, ADVICE = range(4)
"""A round's genes, from 0 to 1. An excess moves the offer from the tie; 1 withdraws a refusal."""


class Script(NamedTuple):
    genes: Floats  # one row a gene, one column a round
    wear: Fraction  # of the heavier action
    adaptive: bool  # if not, prices are set as though the multiplier were zero
    method: str


def lengthened(script: Script, horizon: int) -> Iterator[Script]:
    """The script in slow motion; and with its ends as they are and its middle repeated."""
    short, rounds = script.genes.shape[1], np.arange(horizon)
    end = short // 3
    middle = end + (rounds - end) % (short - 2 * end)
    padded = np.select([rounds < end, rounds >= horizon - end], [rounds, rounds - horizon], middle)
    for source in (rounds * short // horizon, padded):
        yield script._replace(genes=script.genes[:, source])
