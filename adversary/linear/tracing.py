"""Linear programs that are written by running a policy on `Expression`s.

`Pattern` follows the branches of one run, and gives an LP. `AllPatterns` makes each branch a binary
variable, and gives a MILP. Every variable is bounded, and each big-M is an interval's end.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from adversary.linear.expressions import Condition, Expression, Linear
from reference import Number

Values = Mapping[int, float] | Sequence[Number] | NDArray[np.float64]
"""Of the variables, by their index."""


class Variable(NamedTuple):
    low: Number
    high: Number
    step: Fraction | None  # it is a whole multiple of this, or None if it is continuous
    binary: bool


class Row(NamedTuple):
    term: Expression  # is at least 0, or is 0
    equal: bool = False
    strict: bool | None = None  # for a branch's condition: whether a tie would leave the branch
    unless: Linear = 0  # a condition's row binds when this is 0


class Program(ABC):
    def __init__(self) -> None:
        self.variables: list[Variable] = []
        self.rows: list[Row] = []

    def variable(self, low: Number, high: Number, step: Fraction | None = None) -> Linear:
        """A new variable, or the one number that its range holds."""
        return low if low == high else self._add(Variable(low, high, step, binary=False))

    def _add(self, variable: Variable) -> Expression:
        self.variables.append(variable)
        return Expression(self, {len(self.variables) - 1: 1})

    def interval(self, expression: Linear) -> tuple[Number, Number]:
        if not isinstance(expression, Expression):
            return expression, expression
        low = high = expression.constant
        for index, weight in expression.weights.items():
            variable = self.variables[index]
            ends = weight * variable.low, weight * variable.high
            low, high = low + min(ends), high + max(ends)
        return low, high

    def require(self, *expressions: Linear, equal: bool = False) -> None:
        self.rows += [Row(each, equal) for each in expressions if isinstance(each, Expression)]

    def positive(self, expression: Linear) -> Condition:
        low, high = self.interval(expression)
        if low > 0 or high <= 0 or not isinstance(expression, Expression):
            return bool(low > 0)
        return self.branch(expression, low, high)

    @abstractmethod
    def branch(self, expression: Expression, low: Number, high: Number) -> Condition:
        """`expression > 0`, where its interval does not decide it."""

    def shortened(self, expression: Expression) -> Linear:
        return expression

    def either(self, condition: Expression, yes: Linear, no: Linear) -> Linear:
        raise TypeError("only a MILP has open conditions")

    def quotient(self, dividend: Linear, divisor: Expression) -> Linear:
        raise TypeError("dividing by a reward is not linear")


def value_of(expression: Linear, values: Values | None) -> float:
    """The expression at these values. A plain number needs none."""
    if not isinstance(expression, Expression):
        return float(expression)
    assert values is not None
    products = (weight * values[index] for index, weight in expression.weights.items())
    return float(expression.constant + sum(products))


class Pattern(Program):
    """In floats. Each variable has a value, and each comparison must come out as it does there."""

    LONGEST = 16
    """A longer sum gets a variable of its own, which keeps the rows of a long run sparse."""

    def __init__(self) -> None:
        super().__init__()
        self._values: dict[int, float] = {}

    def variable_at(self, value: float, low: Number, high: Number) -> Linear:
        self._values[len(self.variables)] = value
        return self.variable(float(low), float(high))

    def branch(self, expression: Expression, low: Number, high: Number) -> bool:
        size = max(math.fabs(weight * self._values[i]) for i, weight in expression.weights.items())
        holds = value_of(expression, self._values) > 1e-11 * float(size)
        self.rows.append(Row(expression if holds else -expression, strict=holds))
        return holds

    def shortened(self, expression: Expression) -> Linear:
        if len(expression.weights) <= self.LONGEST:
            return expression
        short = self.variable_at(value_of(expression, self._values), *self.interval(expression))
        if isinstance(short, Expression):
            weights = expression.weights | dict.fromkeys(short.weights, -1)
            self.require(Expression(self, weights, expression.constant), equal=True)
        return short
