"""Building a request in a search's inner loop."""

from collections.abc import Iterable

from reference import Action, Menu


def unchecked(kind: type[Menu], points: Iterable[Action]) -> Menu:
    """A menu or a curve of points that are already in order of wear.

    The constructor, which this skips, is slow and would refuse a solver's expressions.
    """
    request = object.__new__(kind)
    object.__setattr__(request, "points", tuple(points))
    return request
