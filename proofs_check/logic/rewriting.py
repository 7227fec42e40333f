"""Rewriting terms: putting terms for variables, and solving the equations among hypotheses."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from fractions import Fraction

from proofs_check.logic import terms
from proofs_check.logic.terms import (
    And,
    Comparison,
    Factor,
    Formula,
    IfElse,
    Monomial,
    Not,
    Polynomial,
    Rational,
    Term,
    Variable,
)

Values = Mapping[Variable, Polynomial]


class Rewriter:
    """Rebuilds terms from their leaves up, each once. A subclass says what a monomial becomes."""

    def __init__(self) -> None:
        self._formulas: dict[Formula, Formula] = {}
        self._polynomials: dict[Polynomial, Polynomial] = {}

    def leaves_alone(self, term: Term) -> bool:
        return not term.variables

    def monomial(self, monomial: Monomial) -> Polynomial:
        raise NotImplementedError

    def formula(self, formula: Formula) -> Formula:
        if self.leaves_alone(formula):
            return formula
        if formula not in self._formulas:
            self._formulas[formula] = self._rebuild(formula)
        return self._formulas[formula]

    def _rebuild(self, formula: Formula) -> Formula:
        if isinstance(formula, Not):
            return terms.negate(self.formula(formula.inner))
        if isinstance(formula, And):
            return terms.all_of(map(self.formula, formula.parts))
        compare = terms.equal if formula.equal else terms.at_least
        return compare(self.polynomial(formula.left), terms.ZERO)

    def polynomial(self, polynomial: Polynomial) -> Polynomial:
        if self.leaves_alone(polynomial):
            return polynomial
        if polynomial not in self._polynomials:
            total: dict[Monomial, Rational] = {}
            for monomial, size in polynomial.coefficients.items():
                for part, share in self.monomial(monomial).coefficients.items():
                    total[part] = total.get(part, 0) + size * share
            self._polynomials[polynomial] = terms.polynomial(total)
        return self._polynomials[polynomial]


class Substitution(Rewriter):
    """Puts each value for its variable, all at once."""

    def __init__(self, values: Values) -> None:
        super().__init__()
        self.values = values
        self._replaced = frozenset(values)
        self._monomials: dict[Monomial, Polynomial] = {}

    def leaves_alone(self, term: Term) -> bool:
        return self._replaced.isdisjoint(term.variables)

    def monomial(self, monomial: Monomial) -> Polynomial:
        if monomial not in self._monomials:
            kept = tuple(part for part in monomial if self.leaves_alone(part[0]))
            result = terms.polynomial({kept: 1})
            for factor, power in (part for part in monomial if part not in kept):
                base = self._factor(factor)
                base = base if power > 0 else terms.reciprocal(base)
                for _ in range(abs(power)):
                    result = terms.multiply(result, base)
            self._monomials[monomial] = result
        return self._monomials[monomial]

    def _factor(self, factor: Factor) -> Polynomial:
        if isinstance(factor, Variable):
            return self.values[factor]
        if isinstance(factor, Polynomial):
            return self.polynomial(factor)
        yes, no = self.polynomial(factor.yes), self.polynomial(factor.no)
        return terms.if_else(self.formula(factor.condition), yes, no)


class Evaluation(Substitution):
    """Gives any term its value in a model. A variable that the model leaves open is 0."""

    def __init__(self, model: Mapping[Variable, Fraction]) -> None:
        values = {name: terms.constant(value) for name, value in model.items()}
        super().__init__(defaultdict(lambda: terms.ZERO, values))

    def leaves_alone(self, term: Term) -> bool:
        return not term.variables

    def number(self, polynomial: Polynomial) -> Fraction:
        return Fraction(self.polynomial(polynomial).value or 0)

    def holds(self, formula: Formula) -> bool:
        return self.formula(formula) is terms.TRUE


def solve_equations(hypotheses: Iterable[Formula]) -> Substitution:
    """Eliminate every variable that an equation among the hypotheses gives outright.

    A variable goes in the order of the equations, so those that come first decide which is kept.
    """
    solution = Substitution({})
    waiting, progress = list(hypotheses), True
    while progress:
        progress = False
        for hypothesis in waiting:
            while solved := _solved(solution.formula(hypothesis)):
                step = Substitution(solved)
                earlier = {name: step.polynomial(v) for name, v in solution.values.items()}
                solution, progress = Substitution({**earlier, **solved}), True
    return solution


def _solved(hypothesis: Formula) -> Values | None:
    for part in terms.conjuncts(hypothesis):
        if not (isinstance(part, Comparison) and part.equal):
            continue
        isolated = list(_isolated(part.left))
        if isolated:
            # A policy's own fields have the longest names, and give way to the run's totals.
            return dict([max(isolated, key=lambda pair: (len(pair[0].name), pair[0].name))])
    return None


def _isolated(left: Polynomial) -> Iterator[tuple[Variable, Polynomial]]:
    for monomial, size in left.coefficients.items():
        name = monomial[0][0] if len(monomial) == 1 and monomial[0][1] == 1 else None
        if isinstance(name, Variable):
            rest = terms.add(left, terms.lone(name), -size)
            value = terms.multiply(rest, terms.reciprocal(terms.constant(-size)))
            if name not in rest.variables and (terms.is_whole(value) or not name.whole):
                yield name, value


def subterms(roots: Iterable[Term], known: Container[Term] = ()) -> Iterator[Term]:
    """Each term within these once, after its own parts. Those that are `known` are passed over."""
    seen: set[Term] = set()

    def visit(term: Term) -> Iterator[Term]:
        if term not in seen and term not in known:
            seen.add(term)
            for part in _parts(term):
                yield from visit(part)
            yield term

    for root in roots:
        yield from visit(root)


def _parts(term: Term) -> Iterable[Term]:
    match term:
        case Polynomial():
            return [factor for monomial in term.coefficients for factor, _ in monomial]
        case IfElse():
            return term.condition, term.yes, term.no
        case Comparison():
            return [term.left]
        case Not():
            return [term.inner]
        case And():
            return term.parts
    return ()
