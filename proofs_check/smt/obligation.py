"""One step of a proof, and its SMT-LIB script."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import z3

from proofs_check.smt.symbols import Hypotheses, Term


class Obligation(NamedTuple):
    """For all values of the variables, the hypotheses imply the goal."""

    name: str  # unique within a claim, and fit for a file name
    hypotheses: Hypotheses
    goal: Term

    def assertions(self) -> Hypotheses:
        """The hypotheses, less those that say nothing, such as bounds on no action."""
        terms = {name: z3.BoolSort().cast(term) for name, term in self.hypotheses.items()}
        return {name: t for name, t in terms.items() if not z3.is_and(t) or t.num_args()}

    def script(self) -> str:
        """SMT-LIB that is unsatisfiable if the obligation holds. The last assertion denies it.

        SMT-LIB lets x/0 be any number where Python raises, so the goal also has every divisor
        differ from zero.
        """
        hypotheses, goal = self.assertions(), z3.BoolSort().cast(self.goal)
        terms = list(_subterms([*hypotheses.values(), goal]))
        divisors = [term.arg(1) for term in terms if z3.is_div(term)]
        goal = z3.And(goal, *(divisor != 0 for divisor in divisors)) if divisors else goal
        variables = sorted(term.sexpr() for term in terms if _is_variable(term))
        lines = ["(set-logic QF_NRA)", *(f"(declare-const {name} Real)" for name in variables)]
        for name, term in [*hypotheses.items(), ("the goal fails", z3.Not(goal))]:
            lines += [f"; {name}", f"(assert {term.sexpr()})"]
        return "\n".join([*lines, "(check-sat)", ""])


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
