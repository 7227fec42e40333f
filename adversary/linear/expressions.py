"""Linear expressions that pass through reference's formulas as numbers."""

from typing import TYPE_CHECKING, Any

from reference import Action
from reference.numbers import absolute, select

if TYPE_CHECKING:
    from adversary.linear.tracing import Program


class Term:
    """`constant + sum of weight * variable`. What a comparison means is up to the program."""

    __slots__ = ("constant", "program", "tested", "weights")

    def __init__(self, program: "Program", weights: dict[int, Any], constant: Any = 0) -> None:
        self.program, self.weights, self.constant = program, weights, constant
        self.tested: Term | None = None  # of a condition: at least 0 if it holds, else at most 0

    @property
    def key(self) -> object:
        return frozenset(self.weights.items()), self.constant

    def __add__(self, other: Any) -> Any:
        if not isinstance(other, Term):
            return Term(self.program, self.weights, self.constant + other)
        weights = dict(self.weights)
        for variable, weight in other.weights.items():
            if total := weights.pop(variable, 0) + weight:
                weights[variable] = total
        constant = self.constant + other.constant
        return (
            self.program.shortened(Term(self.program, weights, constant)) if weights else constant
        )

    def __mul__(self, factor: Any) -> Any:
        if isinstance(factor, Term):
            return NotImplemented
        weights = {variable: weight * factor for variable, weight in self.weights.items()}
        return Term(self.program, weights, self.constant * factor) if factor else factor

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Any:
        return self * -1

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __truediv__(self, divisor: Any) -> Any:
        if isinstance(divisor, Term):
            return self.program.quotient(self, divisor)
        return self * (1 / divisor)

    def __rtruediv__(self, dividend: Any) -> Any:
        return self.program.quotient(dividend, self)

    def __abs__(self) -> Any:
        term: Any = self
        return absolute(term)

    def __gt__(self, other: Any) -> Any:
        return self.program.positive(self - other)

    def __lt__(self, other: Any) -> Any:
        return self.program.positive(other - self)

    def __le__(self, other: Any) -> Any:
        return _negated(self > other)

    def __ge__(self, other: Any) -> Any:
        return _negated(self < other)

    def __bool__(self) -> bool:
        raise TypeError("a solver's term has no truth value; use reference.numbers.choose")


def _negated(condition: Any) -> Any:
    if not isinstance(condition, Term):
        return not condition
    opposite = 1 - condition
    opposite.tested = None if condition.tested is None else -condition.tested
    return opposite


@select.register(Term)
def _select(condition: Term, yes: Any, no: Any) -> Any:
    if isinstance(yes, Action):
        return Action._make(_select(condition, *pair) for pair in zip(yes, no, strict=True))
    if isinstance(yes, bool) and isinstance(no, bool) and yes == no:
        return yes
    return condition.program.either(condition, yes, no)
