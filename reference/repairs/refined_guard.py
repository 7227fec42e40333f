"""A closed form that asks for less surplus than the sound guard, and still secures consistency."""

from typing import NamedTuple

from reference.guards import Position
from reference.model import Problem
from reference.numbers import Number, choose, maximum
from reference.repairs.idling_guard import IdlingGuard
from reference.repairs.sound_guard import SoundGuard


class Outlook(NamedTuple):
    """Four amounts of wear, which are all that the refined guard takes from a position."""

    gap: Number  # G: the most that the advice can spend uncopied
    spare: Number  # X: what we must spend beyond idling before any action is unaffordable
    sure: Number  # S: the least that we spend, whatever we play
    alone: Number  # K: the part of S that we cannot be spending on copies


class RefinedGuard(IdlingGuard):
    """The sound guard with a smaller risk and a larger credit.

    It is proved to keep Algorithm 2 consistent too, and lets it stay nearer to ROB. When line 5 has
    no solution it may idle instead of copying. Use it as `Settings(guard=RefinedGuard)`.
    """

    name = "refined"

    def __init__(self, problem: Problem, epsilon: Number) -> None:
        super().__init__(problem, epsilon)
        self._sound = SoundGuard(problem, epsilon)

    def outlook(self, position: Position) -> Outlook:
        """The amounts of wear in this position that the guard depends on."""
        rounds_left, remaining, _ = position
        reach, idling = self._sound.reach(position), rounds_left * self.bounds.wear_min
        gap = choose(self._sound.outlasted(position), self._sound.uncovered(position), 0)
        spare = maximum(remaining - idling - self.bounds.wear_max, 0)
        sure = choose(self.rich(position), idling, self._sound.sure_wear(position))
        return Outlook(gap, spare, sure, maximum(sure - (reach - gap), 0))

    def exposure(self, outlook: Outlook) -> Number:
        """The part of the gap that needs cover.

        Only rewards worth copying use up our spare wear, and each adds epsilon of itself to the
        surplus. Declining a poorer one narrows the gap.
        """
        gap, spare, _, _ = outlook
        divisor = choose(gap > 0, gap + self.epsilon * spare, self.epsilon)  # never 0, nor an int
        return gap * gap / divisor

    def cover(self, outlook: Outlook) -> Number:
        """The surplus that those amounts require."""
        credit = self.bounds.rate_min * (self.epsilon * outlook.sure + outlook.alone)
        return self.bounds.rate_max * self.exposure(outlook) - credit

    def required(self, position: Position) -> Number:
        return self.cover(self.outlook(position))
