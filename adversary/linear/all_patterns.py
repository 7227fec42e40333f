"""A mixed-integer program that holds every run of a policy."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import cast

from adversary.linear.expressions import Condition, Expression, Linear
from adversary.linear.tracing import Program, Row, Variable
from reference import Number


class AllPatterns(Program):
    """In rationals. Every run of the policy is a solution, so the maximum bounds them all.

    A tie between rewards may go either way, which only adds solutions. Wears lie on a lattice, so
    a comparison of wears is exact. With a `margin`, "greater" means greater by that share of the
    range: then every solution is a run, but the maximum is no bound.
    """

    def __init__(self, margin: Fraction = Fraction(0)) -> None:
        super().__init__()
        self._margin = margin
        self._conditions: dict[object, Expression] = {}
        self._choices: dict[object, Linear] = {}

    def switch(self) -> Expression:
        """A new variable that is 0 or 1."""
        return self._add(Variable(0, 1, Fraction(1), binary=True))

    def branch(self, expression: Expression, low: Number, high: Number) -> Condition:
        if expression.key not in self._conditions:
            holds = self._conditions[expression.key] = self.switch()
            holds.tested, step = expression, self._step(expression)
            below = -(-expression.constant % step) if step else 0
            above = below + step if step else self._margin * high
            over = expression - above * holds - low * (1 - holds)
            under = below * (1 - holds) + high * holds - expression
            if step:
                self.require(over, under)
            else:
                self.rows.append(Row(cast(Expression, over), strict=True, unless=1 - holds))
                self.rows.append(Row(cast(Expression, under), strict=False, unless=holds))
        return self._conditions[expression.key]

    def either(self, condition: Expression, yes: Linear, no: Linear) -> Linear:
        change = yes - no
        if not isinstance(change, Expression):
            return no + condition * change
        key = tuple(x.key if isinstance(x, Expression) else x for x in (condition, yes, no))
        if key not in self._choices:
            self._choices[key] = self._either(condition, yes, no, change)
        return self._choices[key]

    def _either(self, condition: Expression, yes: Linear, no: Linear, change: Expression) -> Linear:
        """McCormick's rows for `no + condition * change`, tighter for a minimum or a maximum."""
        lows, highs = zip(self.interval(yes), self.interval(no), strict=True)
        low, high = min(lows), max(highs)
        taken = passed = least, most = self.interval(change)
        tested = None if condition.tested is None else condition.tested.key
        if tested == change.key:
            low, taken, passed = max(lows), (0, most), (least, 0)
        elif tested == (-change).key:
            high, taken, passed = min(highs), (least, 0), (0, most)
        offset = no.constant if isinstance(no, Expression) else no
        step = _gcd([self._step(change), self._step(no), change.constant])
        result = self.variable(low - offset, high - offset, step) + offset
        self.require(
            result - no - taken[0] * condition,
            no - result + taken[1] * condition,
            yes - result - passed[0] * (1 - condition),
            result - yes + passed[1] * (1 - condition),
        )
        return result

    def quotient(self, dividend: Linear, divisor: Expression) -> Linear:
        """The divisor is a sum of wears: one binary for each value that it can have."""
        step, (least, most) = self._step(divisor), self.interval(divisor)
        if not step or least <= 0:
            return super().quotient(dividend, divisor)
        values = [least + k * step for k in range(int((most - least) // step) + 1)]
        low, high = self.interval(dividend)
        picks = [self.switch() for _ in values]
        parts = [self.variable(min(low, 0), max(high, 0)) for _ in values]
        for pick, part in zip(picks, parts, strict=True):
            self.require(part - low * pick, high * pick - part)
        ends = [end / value for end in (low, high) for value in (least, most)]
        result = self.variable(min(ends), max(ends))
        self.require(
            sum(picks) - 1,
            sum(pick * value for pick, value in zip(picks, values, strict=True)) - divisor,
            sum(parts) - dividend,
            sum(part / value for part, value in zip(parts, values, strict=True)) - result,
            equal=True,
        )
        return result

    def _step(self, expression: Linear) -> Fraction | None:
        """The spacing of the expression's values: 0 for a constant, None if it is continuous."""
        weights = expression.weights.items() if isinstance(expression, Expression) else ()
        steps = ((self.variables[index].step, weight) for index, weight in weights)
        return _gcd(None if step is None else step * weight for step, weight in steps)


def _gcd(numbers: Iterable[Number | None]) -> Fraction | None:
    top, bottom = 0, 1
    for number in numbers:
        if number is None:
            return None
        numerator, denominator = number.as_integer_ratio()
        top, bottom = math.gcd(top, numerator), math.lcm(bottom, denominator)
    return Fraction(top, bottom)
