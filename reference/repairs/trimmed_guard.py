"""The printed guard with one change, which makes it consistent when every wear is on offer."""

from reference.guards import PaperGuard, Position
from reference.numbers import Number, minimum


class TrimmedGuard(PaperGuard):
    """The printed guard, but (16) credits (R - lo)+ and not R: a remainder may be stranded."""

    name = "trimmed"

    def required_16(self, position: Position) -> Number:
        stranded = minimum(position.remaining, self.bounds.wear_min)
        return super().required_16(position) + self.epsilon * self.bounds.rate_min * stranded
