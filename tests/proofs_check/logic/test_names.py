"""Two variables never share a name in Z3, and no product takes the name of a variable."""

from proofs_check.logic import terms
from proofs_check.logic.solvers import LinearSolver


def number(name, whole=False):
    return terms.lone(terms.variable(name, whole=whole))


def test_a_long_name_is_not_that_of_its_square():
    for length in range(55, 66):
        x = number("x" * length)
        differ = terms.negate(terms.equal(terms.multiply(x, x), x))
        assert LinearSolver().contradiction([differ]) is None


def test_names_that_are_written_alike_are_kept_apart():
    for x, y in [(number("a|b"), number("a_b")), (number("T", whole=True), number("T"))]:
        assert LinearSolver().contradiction([terms.negate(terms.equal(x, y))]) is None
