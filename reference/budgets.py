"""Keeping a budget without drift. In Fractions each function here is the plain operation.

A float budget remembers what rounding took from it. So a million rounds do not move the day of
retirement, and a guard can tell which of two budgets is larger, however close they are.
"""

import math

from reference.numbers import Number


class _Rounded(float):
    """The float nearest to a budget. The budget itself is `residue` more."""

    __slots__ = ("residue",)
    residue: float


def deduct(budget: Number, wear: Number) -> Number:
    """`budget - wear`."""
    if not isinstance(budget, float) or not isinstance(wear, float):
        return budget - wear
    terms = budget, _residue(budget), -wear
    left = _Rounded(math.fsum(terms))
    left.residue = math.fsum((*terms, -left))
    return left if left.residue else float(left)


def larger(budget: Number, other: Number) -> bool:
    """`budget > other`, with no tolerance."""
    if isinstance(budget, float) and isinstance(other, float) and budget == other:
        return _residue(budget) > _residue(other)
    return budget > other


def spare(budget: Number, rounds_left: int, wear_min: Number) -> Number:
    """R - n*lo: what is left beyond idling to the end. Floats round it down."""
    left = deduct(budget, rounds_left * wear_min)
    if isinstance(left, float) and _residue(left) < 0:
        return math.nextafter(left, -math.inf)
    return left


def _residue(budget: float) -> float:
    return budget.residue if isinstance(budget, _Rounded) else 0.0
