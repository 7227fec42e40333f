"""Finding the number at which a decision flips, in as few probes as good guesses allow."""

from collections.abc import Callable

PRECISION = 1e-5
"""A bracket this narrow, relatively, is closed. A right guess gives a much narrower one."""


class Bracket:
    """Around the point in [low, high] where `holds` turns true. Each end is None until it is seen.

    `snap` rounds a number to those that can be offered: down (-1), to the nearest (0), or up (1).
    If `holds` turns true more than once, the bracket closes on one such point.
    """

    def __init__(
        self,
        holds: Callable[[float], bool],
        snap: Callable[[float, int], float],
        low: float,
        high: float,
    ) -> None:
        self._holds, self._snap, self._low, self._high = holds, snap, low, high
        self.below: float | None = None
        self.above: float | None = None

    @property
    def closed(self) -> bool:
        if self.below is None or self.above is None:
            return self.above == self._low or self.below == self._high
        return self.above - self.below <= PRECISION * (self.above + PRECISION * self._high)

    def guess(self, point: float) -> bool:
        """Probe just either side of the point, and say whether that closed the bracket."""
        self._probe(self._snap(point, 1))
        self._probe(self._snap(point, -1))
        return self.closed

    def assume(self, point: float) -> None:
        """Close the bracket around a point without probing."""
        below, above = self._snap(point, -1), self._snap(point, 1)
        self.below = min(below, self._high) if below >= self._low else None
        self.above = max(above, self._low) if above <= self._high else None

    def close(self, near: float | None = None) -> None:
        """Widen out from `near`, or start from both ends, and then bisect."""
        reach = self._high if near is None else max(near, self._high / 1000) / 200
        centre = self._low if near is None else min(max(near, self._low), self._high)
        while not self.closed and (self.below is None or self.above is None):
            self._probe(self._snap(centre - reach, -1))
            self._probe(self._snap(centre + reach, 1))
            reach *= 12
        while not self.closed and self.below is not None and self.above is not None:
            if not self._probe(self._snap((self.below + self.above) / 2, 0)):
                break  # no number that can be offered lies between

    def _probe(self, point: float) -> bool:
        """Whether the point told us anything new."""
        point = min(max(point, self._low), self._high)
        if self.below is not None and point <= self.below:
            return False
        if self.above is not None and point >= self.above:
            return False
        if self._holds(point):
            self.above = point
        else:
            self.below = point
        return True
