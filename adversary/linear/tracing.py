"""Linear programs that are written by running a policy on `Term`s.

`Pattern` follows the branches of one run, and gives an LP. `AllPatterns` makes each branch a binary
variable, and gives a MILP. Every variable is bounded, and each big-M is an interval's end.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from adversary.linear.expressions import Term


class Variable(NamedTuple):
    low: Any
    high: Any
    step: Fraction | None  # it is a whole multiple of this, or None if it is continuous
    binary: bool


class Row(NamedTuple):
    term: Term  # is at least 0, or is 0
    equal: bool = False
    strict: bool | None = None  # for a branch's condition: whether a tie would leave the branch
    unless: Any = 0  # a condition's row binds when this is 0


class Program(ABC):
    def __init__(self) -> None:
        self.variables: list[Variable] = []
        self.rows: list[Row] = []

    def variable(
        self, low: Any, high: Any, step: Fraction | None = None, *, binary: bool = False
    ) -> Any:
        if low == high:
            return low
        self.variables.append(Variable(low, high, step, binary))
        return Term(self, {len(self.variables) - 1: 1})

    def interval(self, term: Any) -> tuple[Any, Any]:
        if not isinstance(term, Term):
            return term, term
        low = high = term.constant
        for index, weight in term.weights.items():
            least, most = self.variables[index][:2][:: 1 if weight > 0 else -1]
            low, high = low + weight * least, high + weight * most
        return low, high

    def require(self, *terms: Any, equal: bool = False) -> None:
        self.rows += [Row(term, equal) for term in terms if isinstance(term, Term)]

    def positive(self, term: Any) -> Any:
        low, high = self.interval(term)
        return bool(low > 0) if low > 0 or high <= 0 else self.branch(term, low, high)

    @abstractmethod
    def branch(self, term: Term, low: Any, high: Any) -> Any:
        """`term > 0`, where its interval does not decide it."""

    def shortened(self, term: Term) -> Any:
        return term

    def either(self, condition: Term, yes: Any, no: Any) -> Any:
        raise TypeError("only a MILP has open conditions")

    def quotient(self, dividend: Any, divisor: Term) -> Any:
        raise TypeError("dividing by a reward is not linear")


def value_of(term: Any, values: Any) -> float:
    if not isinstance(term, Term):
        return float(term)
    return float(term.constant + sum(w * values[index] for index, w in term.weights.items()))


class Pattern(Program):
    """In floats. Each variable has a value, and each comparison must come out as it does there."""

    LONGEST = 16
    """A longer sum gets a variable of its own, which keeps the rows of a long run sparse."""

    def __init__(self) -> None:
        super().__init__()
        self._values: dict[int, float] = {}

    def variable_at(self, value: float, low: Any, high: Any) -> Any:
        self._values[len(self.variables)] = value
        return self.variable(float(low), float(high))

    def branch(self, term: Term, low: Any, high: Any) -> bool:
        size = max(abs(weight) * abs(self._values[i]) for i, weight in term.weights.items())
        holds = value_of(term, self._values) > 1e-11 * float(size)
        self.rows.append(Row(term if holds else -term, strict=holds))
        return holds

    def shortened(self, term: Term) -> Any:
        if len(term.weights) <= self.LONGEST:
            return term
        short = self.variable_at(value_of(term, self._values), *self.interval(term))
        if isinstance(short, Term):
            weights = term.weights | dict.fromkeys(short.weights, -1)
            self.require(Term(self, weights, term.constant), equal=True)
        return short


class AllPatterns(Program):
    """In rationals. Every run of the policy is a solution, so the maximum bounds them all.

    A tie between rewards may go either way, which only adds solutions. Wears lie on a lattice, so
    a comparison of wears is exact. With a `margin`, "greater" means greater by that share of the
    range: then every solution is a run, but the maximum is no bound.
    """

    def __init__(self, margin: Fraction = Fraction(0)) -> None:
        super().__init__()
        self._margin = margin
        self._known: dict[object, Any] = {}

    def switch(self) -> Any:
        return self.variable(0, 1, Fraction(1), binary=True)

    def branch(self, term: Term, low: Any, high: Any) -> Any:
        if term.key not in self._known:
            holds = self._known[term.key] = self.switch()
            holds.tested, step = term, self._step(term)
            below = -(-term.constant % step) if step else 0
            above = below + step if step else self._margin * high
            over = term - above * holds - low * (1 - holds)
            under = below * (1 - holds) + high * holds - term
            if step:
                self.require(over, under)
            else:
                self.rows.append(Row(over, strict=True, unless=1 - holds))
                self.rows.append(Row(under, strict=False, unless=holds))
        return self._known[term.key]

    def either(self, condition: Term, yes: Any, no: Any) -> Any:
        change = yes - no
        if not isinstance(change, Term):
            return no + condition * change
        key = tuple(x.key if isinstance(x, Term) else x for x in (condition, yes, no))
        if key not in self._known:
            self._known[key] = self._either(condition, yes, no, change)
        return self._known[key]

    def _either(self, condition: Term, yes: Any, no: Any, change: Term) -> Any:
        """McCormick's rows for `no + condition * change`, tighter for a minimum or a maximum."""
        lows, highs = zip(self.interval(yes), self.interval(no), strict=True)
        low, high = min(lows), max(highs)
        taken = passed = least, most = self.interval(change)
        tested = None if condition.tested is None else condition.tested.key
        if tested == change.key:
            low, taken, passed = max(lows), (0, most), (least, 0)
        elif tested == (-change).key:
            high, taken, passed = min(highs), (least, 0), (0, most)
        offset = no.constant if isinstance(no, Term) else no
        step = _gcd([self._step(change), self._step(no), abs(change.constant)])
        result = self.variable(low - offset, high - offset, step) + offset
        self.require(
            result - no - taken[0] * condition,
            no - result + taken[1] * condition,
            yes - result - passed[0] * (1 - condition),
            result - yes + passed[1] * (1 - condition),
        )
        return result

    def quotient(self, dividend: Any, divisor: Term) -> Any:
        """The divisor is a sum of wears: one binary for each value that it can have."""
        step, (least, most) = self._step(divisor), self.interval(divisor)
        if not step or least <= 0:
            return super().quotient(dividend, divisor)
        values = [least + k * step for k in range((most - least) // step + 1)]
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

    def _step(self, term: Any) -> Fraction | None:
        """The spacing of the term's values: 0 for a constant, None if it is continuous."""
        weights = term.weights.items() if isinstance(term, Term) else ()
        steps = ((self.variables[index].step, weight) for index, weight in weights)
        return _gcd(None if step is None else abs(step * weight) for step, weight in steps)


def _gcd(numbers: Iterable[Fraction | None]) -> Fraction | None:
    top, bottom = 0, 1
    for number in numbers:
        if number is None:
            return None
        top, bottom = math.gcd(top, number.numerator), math.lcm(bottom, number.denominator)
    return Fraction(top, bottom)
