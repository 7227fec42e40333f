"""Each check fails on a planted bug, and a witness survives only as it was written."""

from dataclasses import replace
from fractions import Fraction

import pytest

from adversary.game import ExactGuard
from proofs_check.claim import Effort, Verdict
from proofs_check.claims import proposition_2
from reference import Guard, InputError, Instance, Menu

WITNESS = proposition_2.WITNESSES[2]


def tampered(**data):
    numbers = {key: tuple(map(Fraction, values)) for key, values in data.items()}
    return replace(WITNESS, data={**WITNESS.data, **numbers})


def test_the_witnesses_break_each_constraint_by_a_known_amount():
    slacks = [proposition_2.replay(witness).slack for witness in proposition_2.WITNESSES]
    assert slacks == [Fraction(-7, 10), Fraction(-1, 2), Fraction(-8, 5)]


@pytest.mark.parametrize(
    ("witness", "why"),
    [
        (tampered(wears=[1], rewards=[1]), "does not break"),
        (tampered(constraint=[15]), "does not break"),
        (
            replace(
                WITNESS,
                instance=Instance([Menu([(1, 1), (2, 8)])], 4, advice=9),
                data=tampered(rewards=[8]).data,
            ),
            "whole wears only",
        ),
        (replace(WITNESS, instance=Instance([Menu([(1, 4), (2, 2)])], 4, advice=9)), "unsafe"),
    ],
)
def test_a_changed_witness_does_not_reproduce(witness, why):
    again = proposition_2.replay(witness)
    assert not again.reproduced
    assert why in again.summary


@pytest.mark.parametrize(
    ("witness", "message"),
    [
        (replace(WITNESS, instance=None), "needs"),
        (replace(WITNESS, data={}), "needs"),
        (tampered(constraint=[17]), "14, 15 or 16"),
        (tampered(horizon=["5/2"]), "whole number"),
        (tampered(horizon=[0]), "whole number"),
        (tampered(horizon=[10**90]), "budget 4 is below"),
        (tampered(wears=[2, 2]), "one number for each"),
        (tampered(rewards=[200]), "does not offer"),
        (
            replace(
                tampered(horizon=[10**9]),
                instance=Instance([Menu([(1, 1), (2, 2)])], 10**9, advice=1),
            ),
            "past the limit",
        ),
        (replace(WITNESS, instance=Instance([Menu([(1, 1), (2, 2)])], "7/2", advice=1)), "whole"),
        (
            replace(
                tampered(wears=[2, 2], rewards=[2, 2]),
                instance=Instance([Menu([(1, 1), (2, 2)])] * 2, 3, advice=1),
            ),
            "remaining budget",
        ),
    ],
)
def test_a_malformed_witness_is_refused(witness, message):
    with pytest.raises(InputError, match=message):
        proposition_2.replay(witness)


class Lax(ExactGuard):
    def required(self, position):
        return super().required(position) - Fraction(1, 100)


class Strict(ExactGuard):
    def required(self, position):
        return super().required(position) + Fraction(
            position.remaining < position.advice_remaining, 100
        )


class AlwaysCopies(ExactGuard):
    fallback = Guard.fallback


@pytest.mark.parametrize("guard", [Lax, Strict, AlwaysCopies])
def test_the_exact_guards_check_notices_a_planted_bug(guard, monkeypatch):
    monkeypatch.setattr(proposition_2, "GAMES", 1)
    assert proposition_2.check_exact(Effort(), guard).verdict != Verdict.SUPPORTED
