"""Z3, bounded by a count of steps so that no verdict depends on the clock; and cvc5."""

import subprocess
import sys
from collections.abc import Sequence
from typing import NamedTuple

import z3

from proofs_check.smt import run_cvc5
from proofs_check.smt.symbols import Term

TACTICS = ("smt", "qfnra-nlsat")
"""Tried in turn. Z3's default for this logic is left out: it changes method on a timer."""

STEPS = (30_000, 300_000, 3_000_000, 10_000_000)
"""Z3's `rlimit` for each round of attempts."""

BACKSTOP_SECONDS = 120
"""Z3 can stall between two steps. No obligation of ours takes a fiftieth of this."""

CVC5_SECONDS = 4
"""For each script. What cvc5 leaves open changes no verdict."""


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
            solver.set(rlimit=limit, timeout=1000 * BACKSTOP_SECONDS)
            solver.add(*assertions)
            status = str(solver.check())
            if status != "unknown":
                return Answer(status, _show(solver.model()) if status == "sat" else "")
    return Answer("unknown")


def _show(model: Term) -> str:
    values = {name.name(): model[name] for name in model if name.arity() == 0}
    return ", ".join(f"{name}={values[name]}" for name in sorted(values))


def ask_cvc5(script: str) -> str:
    """The status that cvc5 finds in its time."""
    command = [sys.executable, "-P", run_cvc5.__file__, str(CVC5_SECONDS)]
    reply = subprocess.run(command, input=script, capture_output=True, text=True).stdout.strip()
    return reply if reply in ("sat", "unsat") else "unknown"
