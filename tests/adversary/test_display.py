from fractions import Fraction

import pytest

from adversary.display import json_number, round_table, show_number
from reference import Augmented, Curve, Greedy, Instance, Menu, run


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (None, ""),
        (-0.0, "0"),
        (1234567.0, "1234567"),
        (1 / 3, "0.333333"),
        (float("inf"), "inf"),
        (float("nan"), "nan"),
        (Fraction(1, 4), "0.25"),
        (Fraction(-7, 3), "-7/3"),
        (Fraction(1, 30001), "3.33322e-05"),
        (Fraction(10**400, 3), "3.33333e+399"),
        (Fraction(-1, 10**400), "-1e-400"),
        (10**20, "1e+20"),
    ],
)
def test_a_number_is_exact_where_that_is_short(value, text):
    assert show_number(value) == text


def test_json_has_strings_for_rationals_and_null_for_infinity():
    assert [json_number(Fraction(1, 4), exactly) for exactly in (True, False)] == ["1/4", 0.25]
    assert json_number(float("inf"), False) is None


def test_a_long_table_shows_its_two_ends():
    trace = run(Instance([Menu([(1, 2)])] * 10, 10), Greedy)
    assert round_table(trace, 2).lines() == [
        "round  multiplier  wear  reward  remaining  earned",
        "    1           0     1       2          9       2",
        "  ...",
        "   10           0     1       2          0      20",
    ]


def test_a_table_can_show_the_requests_and_the_advice():
    trace = run(Instance([Curve([(1, 1), (2, "7/3")])], 2, advice=0), Augmented)
    header, (row,) = round_table(trace, 9, requests=True)
    cells = dict(zip(header, row, strict=True))
    assert cells["request (wear, reward)"] == "(1, 1) to (2, 7/3)"
    assert (cells["advice"], cells["advice earned"], cells["mode"]) == ("0", "7/3", "greedy (17d)")
