"""One step of a proof, and its SMT-LIB scripts."""

from collections.abc import Iterable, Iterator, Mapping
from types import MappingProxyType
from typing import NamedTuple

import z3

from proofs_check.smt.symbols import Hypotheses, Term


class Obligation(NamedTuple):
    """For all values of the variables, the hypotheses imply the goal.

    `cases` splits a slow obligation. Each case excludes those before it, and one named "rest"
    takes what is left, so none can be forgotten.
    """

    name: str  # unique within a claim, and fit for a file name
    hypotheses: Hypotheses
    goal: Term
    cases: Mapping[str, Term] = MappingProxyType({})

    def scripts(self) -> dict[str, str]:
        """SMT-LIB for each case, unsatisfiable if the obligation holds in that case.

        Each asserts the hypotheses in order, then that the goal fails. SMT-LIB lets x/0 be any
        number where Python raises, so a zero divisor counts as a failure too.
        """
        goal = z3.BoolSort().cast(self.goal)
        terms = list(_subterms([*self.hypotheses.values(), goal, *self.cases.values()]))
        zero_divisors = [term.arg(1) == 0 for term in terms if z3.is_div(term)]
        denial = z3.Or(z3.Not(goal), *zero_divisors) if zero_divisors else z3.Not(goal)
        variables = sorted(term.sexpr() for term in terms if _is_variable(term))
        lines = ["(set-logic QF_NRA)", *(f"(declare-const {name} Real)" for name in variables)]
        for name, term in self.hypotheses.items():
            lines += [f"; {name}", f"(assert {term.sexpr()})"]
        return {
            name: "\n".join(
                [*lines, "; the goal fails", f"(assert {term.sexpr()})", "(check-sat)\n"]
            )
            for name, term in self._split(denial)
        }

    def _split(self, denial: Term) -> Iterator[tuple[str, Term]]:
        for name, condition in self.cases.items():
            yield f"{self.name}-{name}", z3.And(condition, denial)
            denial = z3.And(z3.Not(condition), denial)
        yield f"{self.name}-rest" if self.cases else self.name, denial


def _is_variable(term: Term) -> bool:
    return bool(term.decl().kind() == z3.Z3_OP_UNINTERPRETED)


def _subterms(terms: Iterable[Term]) -> Iterator[Term]:
    seen, stack = set(), list(terms)
    while stack:
        term = stack.pop()
        if term.get_id() not in seen:
            seen.add(term.get_id())
            stack += term.children()
            yield term
