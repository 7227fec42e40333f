"""Linear expressions that pass through reference's formulas as numbers."""

from typing import TYPE_CHECKING, TypeAlias, cast

from reference import Action, Number
from reference.numbers import absolute, select

if TYPE_CHECKING:
    from adversary.linear.tracing import Program

Linear: TypeAlias = "Expression | Number"
"""An expression, or the number that is left when its variables cancel."""

Condition: TypeAlias = "Expression | bool"
"""An expression that is 1 where a comparison holds and 0 elsewhere, or a settled comparison."""


class Expression:
    """`constant + sum of weight * variable`. What a comparison means is up to the program."""

    __slots__ = ("constant", "program", "tested", "weights")

    def __init__(
        self, program: "Program", weights: dict[int, Number], constant: Number = 0
    ) -> None:
        self.program, self.weights, self.constant = program, weights, constant
        self.tested: Expression | None = None  # of a condition: >= 0 if it holds, else <= 0

    @property
    def key(self) -> object:
        """Equal for equal expressions."""
        return frozenset(self.weights.items()), self.constant

    def __add__(self, other: Linear) -> Linear:
        if not isinstance(other, Expression):
            return Expression(self.program, self.weights, self.constant + other)
        weights = dict(self.weights)
        for variable, weight in other.weights.items():
            if total := weights.pop(variable, 0) + weight:
                weights[variable] = total
        constant = self.constant + other.constant
        if not weights:
            return constant
        return self.program.shortened(Expression(self.program, weights, constant))

    def __mul__(self, factor: Linear) -> Linear:
        if isinstance(factor, Expression):
            raise TypeError("a product of two expressions is not linear")
        return self._scaled(factor) if factor else factor

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "Expression":
        return self._scaled(-1)

    def __sub__(self, other: Linear) -> Linear:
        return self + -other

    def __rsub__(self, other: Number) -> Linear:
        return -self + other

    def __truediv__(self, divisor: Linear) -> Linear:
        if isinstance(divisor, Expression):
            return self.program.quotient(self, divisor)
        return self * (1 / divisor)

    def __rtruediv__(self, dividend: Number) -> Linear:
        return self.program.quotient(dividend, self)

    def __abs__(self) -> Linear:
        return absolute(as_number(self))

    def __gt__(self, other: Linear) -> Condition:
        return self.program.positive(self - other)

    def __lt__(self, other: Linear) -> Condition:
        return self.program.positive(other - self)

    def __le__(self, other: Linear) -> Condition:
        return _negated(self > other)

    def __ge__(self, other: Linear) -> Condition:
        return _negated(self < other)

    def __bool__(self) -> bool:
        raise TypeError("a solver's expression has no truth value; use reference.numbers.choose")

    def _scaled(self, factor: Number) -> "Expression":
        weights = {variable: weight * factor for variable, weight in self.weights.items()}
        return Expression(self.program, weights, self.constant * factor)


def as_number(value: Linear) -> Number:
    """The same object, typed so that it may enter reference's formulas."""
    return cast(Number, value)


def where(condition: Linear, yes: Linear, no: Linear) -> Linear:
    """`reference.numbers.choose`, typed for a condition that is 0 or 1."""
    return select(condition, yes, no)


def _negated(condition: Condition) -> Condition:
    if not isinstance(condition, Expression):
        return not condition
    opposite = -condition
    opposite.constant += 1
    opposite.tested = None if condition.tested is None else -condition.tested
    return opposite


@select.register(Expression)
def _select(condition: Expression, yes: "Linear | Action", no: "Linear | Action") -> object:
    if isinstance(yes, Action) or isinstance(no, Action):
        pairs = zip(cast(Action, yes), cast(Action, no), strict=True)
        return Action._make(_select(condition, *pair) for pair in pairs)
    if isinstance(yes, bool) and isinstance(no, bool) and yes == no:
        return yes
    return condition.program.either(condition, yes, no)
