"""Symbolic numbers. Each stands for an `int` or a `Fraction` of an exact run, and acts like one."""

import math
import numbers
from collections.abc import Callable
from enum import IntEnum
from fractions import Fraction
from typing import Any, NoReturn

from proofs_check.logic import terms
from proofs_check.logic.printing import show
from proofs_check.logic.terms import FALSE, ONE, TRUE, ZERO, Formula, Polynomial
from proofs_check.symbolic import execution
from proofs_check.symbolic.execution import current, refuse, unwatched
from reference.numbers import select

FLOAT = "a float enters the arithmetic; write exact numbers, such as Fraction(5, 4)"
WHOLE_DIVISION = "one int divided by another gives a float; write Fraction(a, b)"
RATIO = "a subclass of Fraction is made from a number that varies"


def _arithmetic(operation: Callable[[Polynomial, Polynomial], Polynomial]) -> Any:
    @unwatched
    def apply(left: object, right: object) -> object:
        a, b = as_symbol(left), as_symbol(right)
        if a is None or b is None:
            return NotImplemented
        return Symbol(operation(a.term, b.term), terms.all_of([a.is_int, b.is_int]))

    return apply


@unwatched
def _divide(left: object, right: object) -> object:
    a, b = as_symbol(left), as_symbol(right)
    if a is None or b is None:
        return NotImplemented
    if current.get().fork(terms.equal(b.term, ZERO)):
        raise ZeroDivisionError("division by zero")
    if current.get().fork(terms.all_of([a.is_int, b.is_int])):
        refuse(WHOLE_DIVISION)
    return Symbol(terms.multiply(a.term, terms.reciprocal(b.term)))


def _comparison(relation: Callable[[Polynomial, Polynomial], Formula]) -> Any:
    @unwatched
    def apply(left: "Symbol", right: object) -> object:
        if type(right) is float and math.isinf(right):
            return relation(ZERO, terms.constant(1 if right > 0 else -1)) is TRUE
        if type(right) is float and not math.isnan(right):
            right = Fraction(right)  # Python compares the two exactly
        other = as_symbol(right)
        return NotImplemented if other is None else condition(relation(left.term, other.term))

    return apply


def _reflected(method: Callable[[object, object], object]) -> Any:
    return lambda self, other: method(other, self)


def _refused(what: str) -> Any:
    def method(*_: object) -> NoReturn:
        refuse(what)

    return method


class Symbol:
    """`is_int` is the condition under which a real run has an `int` here, and not a `Fraction`."""

    __slots__ = ("is_int", "term")

    def __init__(self, term: Polynomial, is_int: Formula = FALSE) -> None:
        self.term, self.is_int = term, is_int

    __add__ = __radd__ = _arithmetic(terms.add)
    __mul__ = __rmul__ = _arithmetic(terms.multiply)
    __sub__ = _arithmetic(terms.subtract)
    __rsub__ = _reflected(__sub__)
    __truediv__ = _divide
    __rtruediv__ = _reflected(_divide)

    __ge__ = _comparison(terms.at_least)
    __le__ = _comparison(lambda a, b: terms.at_least(b, a))
    __lt__ = _comparison(lambda a, b: terms.negate(terms.at_least(a, b)))
    __gt__ = _comparison(lambda a, b: terms.negate(terms.at_least(b, a)))
    __eq__ = _comparison(terms.equal)
    __ne__ = _comparison(lambda a, b: terms.negate(terms.equal(a, b)))

    __float__ = __complex__ = _refused("a number is converted to float")
    __int__ = __trunc__ = _refused("a number is converted to int")
    __index__ = _refused("a number that varies is used as an index or a count")
    __floor__ = __ceil__ = __round__ = _refused("a number is rounded")
    __floordiv__ = __rfloordiv__ = _refused("// rounds a number")
    __mod__ = __rmod__ = _refused("% rounds a number; keep a counter that starts again at 0")
    __divmod__ = __rdivmod__ = __floordiv__
    __and__ = __rand__ = __or__ = __ror__ = __invert__ = _refused("a number's bits are used")
    __xor__ = __rxor__ = __lshift__ = __rlshift__ = __rshift__ = __rrshift__ = __invert__
    __rpow__ = _refused("a number is used as an exponent")
    __hash__ = _refused("a number is hashed")

    def __pos__(self) -> Any:
        return self + 0

    def __neg__(self) -> Any:
        return self * -1

    def __abs__(self) -> Any:
        below = self < 0
        return select(below, -self, +self)

    def __pow__(self, power: object) -> Any:
        if type(power) is not int or not 0 <= power <= 8:
            refuse("only the powers 0 to 8 are modelled")
        return math.prod([self] * power, start=0 * self + 1)

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __format__(self, _: str = "") -> str:
        if running := current.get(None):
            running.formatted = running.formatted or execution.place()
        return show(self.term)

    __repr__ = __str__ = __format__

    def __getattr__(self, name: str) -> NoReturn:
        if hasattr(Fraction, name) or hasattr(int, name):
            refuse(f"a number's .{name} is read")
        raise AttributeError(f"a number has no attribute {name!r}")

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """`isinstance` asks this. Only `reference`, which tells floats from Fractions, may ask."""
        frame = execution.asker()
        module = execution.module_of(frame)
        if module == "fractions" and frame.f_code.co_name == "__new__":
            refuse(RATIO)  # for Fraction itself, the explorer then tries `symbolic_ratios`
        if execution.may_see_symbols(frame) or current.get(None) is None:
            return type(self)
        if not execution.is_reference(module):
            refuse("a number's type is tested")
        return bool if type(self) is Condition else int if self.is_int is TRUE else Fraction


class Condition(Symbol):
    """A comparison. The run forks when Python asks for its truth, and not before."""

    __slots__ = ("formula",)

    def __init__(self, formula: Formula) -> None:
        super().__init__(terms.if_else(formula, ONE, ZERO), TRUE)
        self.formula = formula

    @unwatched
    def __bool__(self) -> bool:
        return current.get().fork(self.formula)

    def __index__(self) -> int:
        return 1 if self else 0

    __int__ = __index__

    def __and__(self, other: object) -> Any:
        return condition(terms.all_of([self.formula, as_formula(other)]))

    def __or__(self, other: object) -> Any:
        return condition(terms.any_of([self.formula, as_formula(other)]))

    def __xor__(self, other: object) -> Any:
        second = as_formula(other)
        return condition(terms.either(self.formula, terms.negate(second), second))

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__


def condition(formula: Formula) -> Any:
    """It passes as a `bool`."""
    return formula is TRUE if not formula.variables else Condition(formula)


def number(name: str, *, whole: bool = False) -> Any:
    """A free number, which passes as a `Fraction`, or if `whole` as an `int`."""
    return Symbol(terms.lone(terms.variable(name, whole=whole)), TRUE if whole else FALSE)


def is_truth(value: object) -> bool:
    return type(value) in (bool, Condition)


def as_formula(value: object) -> Formula:
    if isinstance(value, Condition):
        return value.formula
    if not is_truth(value):
        refuse("this is not True or False")
    return TRUE if value else FALSE


def as_symbol(value: object) -> Symbol | None:
    """None if it is no number."""
    if isinstance(value, Symbol):
        return value
    if isinstance(value, float):
        refuse(FLOAT)
    if isinstance(value, int) and (type(value) in (bool, int) or isinstance(value, IntEnum)):
        return Symbol(terms.constant(int(value)), TRUE)
    if type(value) is Fraction:
        return Symbol(terms.constant(value))
    if isinstance(value, numbers.Number):
        refuse(f"a {type(value).__name__} enters the arithmetic; use int or Fraction")
    return None


def term_of(value: object) -> Polynomial:
    symbol = as_symbol(value)
    if symbol is None:
        raise TypeError(f"expected a number, and got {type(value).__name__}")
    return symbol.term


@select.register(Condition)
@unwatched
def _select(test: Condition, yes: object, no: object) -> object:
    """`reference.numbers.choose` joins two numbers in one term. It forks on anything else."""
    if is_truth(yes) and is_truth(no):
        return condition(terms.either(test.formula, as_formula(yes), as_formula(no)))
    if {type(yes), type(no)} <= {Symbol, int, Fraction}:
        a, b = as_symbol(yes), as_symbol(no)
        assert a is not None and b is not None
        is_int = terms.either(test.formula, a.is_int, b.is_int)
        return Symbol(terms.if_else(test.formula, a.term, b.term), is_int)
    return yes if test else no
