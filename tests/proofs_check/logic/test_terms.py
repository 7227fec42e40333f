"""The algebra that every proof trusts, against Python's own Fractions."""

import inspect
import operator
from fractions import Fraction
from random import Random

import pytest

from proofs_check.logic import scaling, terms
from proofs_check.logic.linear import LinearView
from proofs_check.logic.printing import script, show
from proofs_check.logic.rewriting import Evaluation, Substitution, solve_equations
from proofs_check.logic.solvers import STEPS, solve
from tests.planting import plant

X, Y, N = terms.variable("x"), terms.variable("y"), terms.variable("n", whole=True)
OPERATIONS = [
    (terms.add, operator.add),
    (terms.subtract, operator.sub),
    (terms.multiply, operator.mul),
    (lambda a, b: terms.multiply(a, terms.reciprocal(b)), operator.truediv),
    (lambda a, b: terms.if_else(terms.at_least(a, b), a, b), max),
]


def model(rng):
    values = {name: Fraction(rng.randint(-4, 4), 2) for name in (X, Y)}
    return values | {N: Fraction(rng.randint(-2, 3))}


def expression(rng, values, depth=3):
    """A term, and its value as Python works it out."""
    if depth == 0 or rng.random() < 0.2:
        name, number = rng.choice([X, Y, N, None]), Fraction(rng.randint(-3, 3), rng.randint(1, 2))
        return (terms.lone(name), values[name]) if name else (terms.constant(number), number)
    (a, first), (b, second) = (expression(rng, values, depth - 1) for _ in range(2))
    on_terms, on_numbers = rng.choice(OPERATIONS if second else OPERATIONS[:3])
    return on_terms(a, b), on_numbers(first, second)


def comparison(rng, values):
    (a, first), (b, second) = expression(rng, values), expression(rng, values, 1)
    if rng.random() < 0.3:
        return terms.equal(a, b), first == second
    return terms.at_least(a, b), first >= second


def formula(rng, values):
    (p, a), (q, b), (r, c) = (comparison(rng, values) for _ in range(3))
    return rng.choice(
        [
            (p, a),
            (terms.either(p, q, r), b if a else c),
            (terms.either(p, terms.all_of([q, r]), r), c and (b or not a)),
            (terms.implies(p, terms.negate(q)), not (a and b)),
        ]
    )


def test_terms_and_their_text_have_the_values_that_python_gives():
    rng = Random(0)
    for _ in range(600):
        values = model(rng)
        (term, value), (claim, truth) = expression(rng, values), formula(rng, values)
        assert Evaluation(values).number(term) == value
        assert Evaluation(values).holds(claim) == truth
        if "/" not in show(claim):
            assert eval(show(claim), {name.name: x for name, x in values.items()}) == truth


def test_z3_reads_a_script_as_we_mean_it():
    rng = Random(1)
    for _ in range(25):
        values = model(rng)
        claim, truth = formula(rng, values)
        pinned = [terms.equal(terms.lone(name), terms.constant(x)) for name, x in values.items()]
        text = script("QF_NRA", [("", each) for each in (*pinned, claim)])
        assert solve(text, STEPS[0]).status == ("sat" if truth else "unsat")


def test_solving_equations_keeps_every_model():
    rng = Random(2)
    for _ in range(300):
        values = model(rng)
        term, value = expression(rng, values, 2)
        (other, holds), (claim, truth) = comparison(rng, values), formula(rng, values)
        equation = terms.equal(term, terms.constant(value))
        known = [other if holds else terms.negate(other), terms.implies(other, equation)]
        assert Evaluation(values).holds(solve_equations(known).formula(claim)) == truth


def false_law():
    """A law, or a linear view, that disagrees with the numbers. Zeros are common among these."""
    rng = Random(3)
    for _ in range(150):
        values, view = model(rng), LinearView()
        (claim, truth), (other, _) = formula(rng, values), formula(rng, values)
        linear = list(map(view.formula, [claim, *scaling.scaled_laws([claim, other])]))
        laws = [*linear[1:], *view.laws(linear, set())]
        products = {name: terms.polynomial({m: 1}) for name, m in view._products.items()}
        real, at = Substitution(products), Evaluation(values)
        if at.holds(real.formula(linear[0])) != truth:
            return claim
        if wrong := next((law for law in laws if not at.holds(real.formula(law))), None):
            return wrong
    return None


def test_the_linear_view_and_all_its_laws_are_true_of_numbers():
    assert false_law() is None


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [("_product_laws", "at_least(x, ONE)", "at_least(x, ZERO)"), ("_gaps", "k + 1", "k + 2")],
)
def test_a_false_law_is_noticed(monkeypatch, name, old, new):
    from proofs_check.logic import linear

    monkeypatch.setattr(linear, name, inspect.unwrap(getattr(linear, name)))  # with no cache
    plant(monkeypatch, getattr(linear, name), old, new)
    assert false_law() is not None
