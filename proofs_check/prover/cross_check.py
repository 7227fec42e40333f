"""Replaying each path on Fractions. If symbols had misled the code, the two would part here."""

from operator import call

from proofs_check.logic.obligations import find_model
from proofs_check.logic.rewriting import Evaluation
from proofs_check.logic.solvers import STEPS
from proofs_check.logic.terms import Formula
from proofs_check.prover.layout import CASE, IS_INT
from proofs_check.prover.parameters import assumptions
from proofs_check.prover.rounds import Outcome, Rounds
from proofs_check.symbolic.explorer import Path
from proofs_check.symbolic.symbols import term_of


class MismatchError(Exception):
    """A path ends elsewhere on Fractions than on symbols."""


def replay_paths(rounds: Rounds, inferred: list[Formula]) -> int:
    """How many paths were replayed. The others have no rational model that Z3 finds quickly."""
    replayed = 0
    for path in (path for path in rounds.steps if path.result):
        wanted = [*assumptions(), *path.conditions]
        if rounds.explorer.linear.contradiction([*path.hypotheses, *inferred]):
            continue
        model = find_model(wanted, STEPS[:1])
        if model is None or any(name.whole and x.denominator > 1 for name, x in model.items()):
            continue
        values = Evaluation(model)
        if all(map(values.holds, wanted)):
            _compare(rounds, path, values)
            replayed += 1
    return replayed


def _compare(rounds: Rounds, path: Path[Outcome], values: Evaluation) -> None:
    assert path.result is not None and path.result.played is not None
    try:
        snapshot, outcome = rounds.play(values.polynomial, call)
    except Exception as error:
        raise MismatchError(f"it raises {type(error).__name__}: {error}") from None
    assert outcome.played is not None
    for expected, played in zip(path.result.played, outcome.played, strict=True):
        if isinstance(played, float) or values.polynomial(term_of(expected)) is not term_of(played):
            raise MismatchError("it plays another action")
    for slot, (form, numbers) in snapshot.items():
        case = path.result.values.get(f"{slot}{CASE}")
        if case is None or rounds.layout.forms[slot][int(case.value or 0)] != form:
            raise MismatchError(f"{slot} ends in another form")
        for name, number in numbers.items():
            if (
                not name.endswith(IS_INT)
                and values.polynomial(path.result.values[name]) is not number
            ):
                raise MismatchError(f"{name} ends at another value")
