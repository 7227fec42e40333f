"""`Fraction(a, b)` of numbers that vary.

No argument can make that constructor return a symbol, so another stands in for it meanwhile. On
all other arguments it is the same.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

from proofs_check.logic.terms import ONE
from proofs_check.symbolic.symbols import Condition, Symbol, term_of

_SYMBOLS = Symbol, Condition


@contextmanager
def symbolic_ratios() -> Iterator[None]:
    plain = vars(Fraction)["__new__"]

    def new(kind: type, numerator: Any = 0, denominator: Any = None, **options: Any) -> Any:
        if kind is not Fraction or {type(numerator), type(denominator)}.isdisjoint(_SYMBOLS):
            return plain(kind, numerator, denominator, **options)
        below = ONE if denominator is None else term_of(denominator)
        return Symbol(term_of(numerator)) / Symbol(below)

    type.__setattr__(Fraction, "__new__", staticmethod(new))
    try:
        yield
    finally:
        type.__setattr__(Fraction, "__new__", plain)
