"""The repair of (14) to (16): one inequality that secures consistency."""

from reference.budgets import larger
from reference.guards import Guard, Position
from reference.numbers import Number, both, choose, exceeds, maximum, minimum


class SoundGuard(Guard):
    """The repair: cover what the advice could earn without us, less what we are sure to gain.

    It is the default `Settings.guard`, and is proved to keep Algorithm 2 consistent.
    """

    name = "sound"

    def reach(self, position: Position) -> Number:
        """The most that the advice can still spend."""
        rounds_left, _, advice_remaining = position
        most = minimum(advice_remaining, rounds_left * self.bounds.wear_max)
        return choose(self.bounds.retired(advice_remaining), 0 * self.epsilon, most)

    def outlasted(self, position: Position) -> bool:
        """The advice can spend more than we have.

        In floats any lead of its budget over ours counts, since the smallest can put an action
        within its reach and beyond ours. Only a shortfall against n*hi is forgiven, and only by
        half of what the last heavy action may overdraw.
        """
        rounds_left, remaining, _ = position
        short = larger(self.reach(position), remaining)
        all_heavy = rounds_left * self.bounds.wear_max
        return both(short, exceeds(all_heavy, remaining, self.bounds.wear_max / 2))

    def uncovered(self, position: Position) -> Number:
        """If we are outlasted, the most that the advice can spend uncopied."""
        remaining = position.remaining
        return self.reach(position) - remaining + minimum(remaining, self.bounds.wear_max)

    def risk(self, position: Position) -> Number:
        """The most that the advice can earn in rounds where we cannot copy it."""
        return self.bounds.rate_max * choose(self.outlasted(position), self.uncovered(position), 0)

    def sure_wear(self, position: Position) -> Number:
        """The least that we spend, whatever we play."""
        lo = self.bounds.wear_min
        return maximum(minimum(position.rounds_left * lo, position.remaining - lo), 0)

    def credit(self, position: Position) -> Number:
        """The surplus that calendar ageing alone is sure to add."""
        return self.epsilon * self.bounds.rate_min * self.sure_wear(position)

    def required(self, position: Position) -> Number:
        return self.risk(position) - self.credit(position)
