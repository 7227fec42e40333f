"""From obligations to a verdict.

Z3 reads each obligation from its exported script into a fresh context, and its work is bounded
by a count of steps. So no result depends on the clock, or on what was solved before.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import z3

from proofs_check.claim import Effort, Evidence, Verdict
from proofs_check.smt.obligation import Obligation
from proofs_check.smt.symbols import Term

TACTICS = ("smt", "qfnra-nlsat")
"""Tried in turn. Z3's default for this logic is left out: it switches method on a timer."""

PROOF_STEPS = (30_000, 300_000, 3_000_000, 30_000_000)
"""Z3's `rlimit` for each round of attempts."""


class Answer(NamedTuple):
    status: str  # "sat", "unsat" or "unknown"
    model: str = ""


def solve(assertions: Sequence[Term], limits: Sequence[int] = PROOF_STEPS) -> Answer:
    for limit in limits:
        for tactic in TACTICS:
            solver = z3.Tactic(tactic, assertions[0].ctx).solver()
            solver.set(rlimit=limit)
            solver.add(*assertions)
            status = str(solver.check())
            if status != "unknown":
                return Answer(status, _show(solver.model()) if status == "sat" else "")
    return Answer("unknown")


def _show(model: Term) -> str:
    values = {name.name(): model[name] for name in model if name.arity() == 0}
    return ", ".join(f"{name}={values[name]}" for name in sorted(values))


def failure(obligation: Obligation) -> str | None:
    """Why the obligation is not proved, or None if it is."""
    *hypotheses, denial = z3.parse_smt2_string(obligation.script(), ctx=z3.Context())
    status, model = solve([*hypotheses, denial])
    if status != "unsat":
        return f"fails at {model}" if status == "sat" else "is undecided within the step limit"
    status = solve(hypotheses).status if hypotheses else "sat"
    if status != "sat":
        return f"has hypotheses that are {'contradictory' if status == 'unsat' else 'undecided'}"
    return None


def prove(
    obligations: Iterable[Obligation], effort: Effort, *, prose: Sequence[str] = ()
) -> Evidence:
    """`proved` if every obligation holds and has satisfiable hypotheses; otherwise `unknown`."""
    steps = list(obligations)
    failures = [f"{step.name} {why}." for step in steps if (why := failure(step))]
    return Evidence(
        verdict=Verdict.PROVED if steps and not failures else Verdict.UNKNOWN,
        kind="Z3 proof",
        summary=f"{len(steps) - len(failures)} of {len(steps)} obligations closed",
        details=tuple(failures),
        prose=tuple(prose),
        smtlib={step.name: step.script() for step in steps},
    )
