"""Replaying each path on Fractions. If symbols had misled the code, the two would part here."""

from operator import call

from proofs_check.logic.obligations import find_model
from proofs_check.logic.rewriting import Evaluation
from proofs_check.logic.solvers import STEPS
from proofs_check.logic.terms import Formula, all_of, conjuncts
from proofs_check.prover.inference import plain_hypotheses
from proofs_check.prover.layout import CASE, IS_INT
from proofs_check.prover.parameters import assumptions
from proofs_check.prover.rounds import PathEnd, Rounds
from proofs_check.symbolic.explorer import Path
from proofs_check.symbolic.symbols import term_of


class MismatchError(Exception):
    """A path ends elsewhere on Fractions than on symbols."""


Models = dict[Formula, Evaluation | None]
"""Values that meet a path's conditions, if Z3 found rational ones quickly."""


def replay_paths(rounds: Rounds, inferred: list[Formula], models: Models) -> tuple[int, int]:
    """How many paths the invariant leaves open, and how many of those were replayed."""
    linear, possible, replayed = rounds.explorer.linear, 0, 0
    for path in (path for path in rounds.steps if path.result):
        if linear.contradiction([*plain_hypotheses(path), *inferred]):
            continue
        wanted = all_of([*assumptions(), *path.conditions, *path.relied_on])
        if wanted not in models:
            models[wanted] = _values(wanted)
        possible += 1
        if values := models[wanted]:
            _compare(rounds, path, values)
            replayed += 1
    return possible, replayed


def _values(wanted: Formula) -> Evaluation | None:
    model = find_model(conjuncts(wanted), STEPS[:2])
    if model is None or any(name.whole and x.denominator > 1 for name, x in model.items()):
        return None
    values = Evaluation(model)
    return values if values.holds(wanted) else None


def _compare(rounds: Rounds, path: Path[PathEnd], values: Evaluation) -> None:
    assert path.result is not None and path.result.played is not None
    try:
        snapshot, outcome = rounds.play(values.polynomial, call, path.result.picks)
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
