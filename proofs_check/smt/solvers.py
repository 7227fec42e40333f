"""Z3 and cvc5, each bounded by a count of its steps, so that no answer depends on the clock."""

from collections.abc import Sequence
from typing import NamedTuple

import z3

from proofs_check.smt.symbols import Term

TACTICS = ("smt", "qfnra-nlsat")
"""Tried in turn. Z3's default for this logic is left out: it changes method on a timer."""

STEPS = (30_000, 300_000, 3_000_000, 10_000_000)
"""Z3's `rlimit` for each round of attempts."""

CVC5_STEPS = 100_000


class Answer(NamedTuple):
    status: str  # "sat", "unsat" or "unknown"
    model: str = ""


def parse(script: str) -> list[Term]:
    """A script's assertions, in a fresh context: nothing solved earlier can affect them."""
    return list(z3.parse_smt2_string(script, ctx=z3.Context()))


def solve(assertions: Sequence[Term], limits: Sequence[int] = STEPS) -> Answer:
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


def ask_cvc5(script: str) -> str:
    """The status that cvc5 finds. Raises ImportError without the optional cvc5."""
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("rlimit-per", str(CVC5_STEPS))
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "obligation")
    reply = ""
    while not (command := parser.nextCommand()).isNull():
        reply = command.invoke(solver, parser.getSymbolManager()).strip()
    return reply if reply in ("sat", "unsat") else "unknown"
