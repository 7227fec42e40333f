"""A variant of Algorithm 1 that does not pace itself to the last round at any price."""

from reference.numbers import Number, minimum
from reference.policies import Robust


class RetirementAware(Robust):
    """Algorithm 1 with phi <= 0: it never prices wear above what wear has earned on average.

    So it retires early when idling costs more than it keeps. It has no competitive ratio.
    """

    def correct(self, slope: Number, rolling: Number) -> Number:
        return minimum(super().correct(slope, rolling), 0 * rolling)
