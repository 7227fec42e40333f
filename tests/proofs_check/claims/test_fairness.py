"""Each witness says whether the paper's remarks and its Assumption 3 leave it standing."""

from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from proofs_check.claims import proposition_1, theorem_1, theorem_2
from proofs_check.claims.shared import replay_guard
from proofs_check.measure import printed_bounds
from proofs_check.measure.depletion import DEPENDS, INDEPENDENT, best_spending_all
from proofs_check.measure.printed_bounds import replay_bound
from proofs_check.registry import CLAIMS, RESULTS
from reference import Curve, Instance, Menu


@pytest.mark.parametrize(
    ("result", "figures"),
    [(theorem_1, ["299999", "256167.7"]), (theorem_2, ["4999987", "4888976"])],
)
def test_a_theorem_leads_with_a_witness_at_unit_scale(result, figures):
    again = replay_bound(result.WITNESSES[0])
    assert all(figure in again.summary for figure in figures)
    assert "M >= 1" in again.remarks[0]
    assert again.remarks[-1] == INDEPENDENT


def test_a_witness_that_the_papers_remark_removes_says_so():
    assert replay_bound(theorem_1.REGRET_UNITS).remarks[0].endswith("and holds.")


def test_a_stranded_run_depends_on_our_reading():
    assert replay_guard(proposition_1.THIN_MARKET).remarks == (INDEPENDENT,)
    assert replay_guard(proposition_1.STRANDED).remarks[0].startswith(DEPENDS)


def test_a_bound_that_only_a_stranded_plan_breaks_depends_on_our_reading(monkeypatch):
    assert "exactly 0 left earns 0.08," in replay_bound(theorem_1.RETIREMENT).remarks[-1]
    monkeypatch.setattr(printed_bounds, "best_spending_all", lambda instance: Fraction(75, 1000))
    assert replay_bound(theorem_1.RETIREMENT).remarks[-1].startswith(DEPENDS)


menus = st.lists(st.tuples(st.integers(3, 7), st.integers(0, 5)), max_size=2).map(
    lambda points: Menu([(1, 0), *((Fraction(w, 2), Fraction(r, 3)) for w, r in points)])
)


@settings(max_examples=30)
@given(st.lists(menus, min_size=1, max_size=4), st.integers(0, 6))
def test_the_best_plan_that_spends_all_agrees_with_trying_every_plan(requests, spare):
    budget = len(requests) + Fraction(spare, 2)
    prefixes = [requests[:rounds] for rounds in range(1, len(requests) + 1)]
    plans = [plan for prefix in prefixes for plan in product(*(menu.points for menu in prefix))]
    earned = [sum(r for _, r in plan) for plan in plans if sum(w for w, _ in plan) == budget]
    assert best_spending_all(Instance(requests, budget)) == max(earned, default=0)


def test_curves_are_not_taken_for_menus():
    assert best_spending_all(Instance([Curve([(1, 0), (3, 1)])], 2)) is None


def test_what_the_paper_never_states_is_not_counted_against_it():
    assert {CLAIMS[name].origin for name in ("bisection", "algorithm-2-robust")} == {"ours"}
    assert all(repair.origin != "paper" for result in RESULTS for repair in result.repairs)
    assert sum(len(result.claims) for result in RESULTS) == len(CLAIMS)
