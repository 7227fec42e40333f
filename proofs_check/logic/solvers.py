"""Z3, bounded by a count of steps so that no verdict depends on the clock; and cvc5.

Z3's own Ctrl-C handler swallows the signal, and so do its objects' finalisers. So the handler is
off, linear questions go to it as text, and long ones are asked from another thread.
"""

import ctypes
import re
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from typing import Any, NamedTuple

import z3

from proofs_check.logic import run_cvc5
from proofs_check.logic.linear import LinearView
from proofs_check.logic.printing import Writer
from proofs_check.logic.terms import Formula, Term

TACTICS = ("smt", "qfnra-nlsat")
"""Tried in turn. Z3's default for this logic is left out: it changes method on a timer."""

STEPS = (30_000, 300_000, 3_000_000)
"""Z3's `rlimit` for each round of attempts."""

BACKSTOP_SECONDS = 30
"""Z3 can stall between two steps. No obligation of ours takes a tenth of this."""

CVC5_SECONDS = 4
"""For each script. What cvc5 leaves open changes no verdict."""

z3.set_param("ctrl_c", False)


class Answer(NamedTuple):
    status: str  # "sat", "unsat" or "unknown"
    model: dict[str, Fraction] | None = None  # an irrational value is rounded


def solve(script: str, limit: int) -> Answer:
    """Decide a script within this many steps, unaffected by anything solved earlier."""
    contexts: list[Any] = []
    with ThreadPoolExecutor(1) as thread:
        try:
            return thread.submit(_solve, script, limit, contexts).result()
        except KeyboardInterrupt:
            contexts.append(None)
            if contexts[0] is not None:
                contexts[0].interrupt()
            raise
        finally:
            thread.submit(contexts.clear)


def _solve(script: str, limit: int, contexts: list[Any]) -> Answer:
    context = z3.Context()
    contexts.append(context)
    assertions = z3.parse_smt2_string(script, ctx=context)
    for tactic in TACTICS:
        if contexts != [context]:  # interrupted
            break
        solver = z3.Tactic(tactic, context).solver()
        solver.set(rlimit=limit, timeout=1000 * BACKSTOP_SECONDS, ctrl_c=False)
        solver.add(assertions)
        status = str(solver.check())
        if status != "unknown":
            return Answer(status, _values(solver.model()) if status == "sat" else None)
    return Answer("unknown")


def _values(model: Any) -> dict[str, Fraction]:
    values = {name.name(): model[name] for name in model if name.arity() == 0}
    return {
        name: (value.approx(20) if z3.is_algebraic_value(value) else value).as_fraction()
        for name, value in values.items()
        if z3.is_algebraic_value(value) or z3.is_rational_value(value)
    }


class _Session:
    """A running Z3 that is spoken to in SMT-LIB."""

    def __init__(self) -> None:
        self._context = z3.Context()

    def say(self, commands: Sequence[str]) -> str:
        try:
            return str(z3.Z3_eval_smtlib2_string(self._context.ref(), "\n".join(commands)))
        except ctypes.ArgumentError:  # how a Ctrl-C between Python and C comes back
            raise KeyboardInterrupt from None


class LinearSolver:
    """Answers many small questions about the linear view of formulas."""

    def __init__(self, view: LinearView | None = None) -> None:
        self.view = view or LinearView()
        self._session, self._checker = _Session(), _Session()
        self._session.say(["(set-option :produce-unsat-cores true)", "(push)"])
        self.forget()

    def forget(self) -> None:
        """Drop the formulas of earlier questions, which only slow the later ones."""
        self._session.say(["(pop)", "(push)"])
        self._writer = Writer()
        self._names: dict[Formula, str] = {}
        self._seen: set[Term] = set()

    def contradiction(self, formulas: Sequence[Formula]) -> list[Formula] | None:
        """Some of the formulas that cannot hold together, or None if the view allows them all."""
        names = " ".join(map(self._name, formulas))
        if self._session.say([f"(check-sat-assuming ({names}))"]).split() != ["unsat"]:
            return None
        core = set(re.findall(r"h!\d+", self._session.say(["(get-unsat-core)"])))
        return [formula for formula in formulas if self._names[formula] in core]

    def counterexample(self, given: Sequence[Formula], goals: Sequence[Formula]) -> list[Formula]:
        """The goals that fail in one model of `given`. It is empty if they all follow."""
        names, wanted = " ".join(map(self._name, given)), " ".join(map(self._name, goals))
        commands = ["(push)", f"(assert (not (and true {wanted})))"]
        status = self._session.say([*commands, f"(check-sat-assuming ({names}))"]).split()
        values = self._session.say([f"(get-value ({wanted}))"]) if status == ["sat"] else ""
        self._session.say(["(pop)"])
        false = set(re.findall(r"(h!\d+) false", values))
        failing = [goal for goal in goals if self._names[goal] in false]
        return [] if status == ["unsat"] else failing or list(goals)

    def closes(self, script: str) -> bool:
        """Whether a linear script, read alone, is unsatisfiable."""
        body = script.partition("\n")[2]  # a session has one logic for good
        return self._checker.say(["(push)", body, "(pop)"]).split() == ["unsat"]

    def _name(self, formula: Formula) -> str:
        if formula not in self._names:
            name = self._names[formula] = f"h!{len(self._names)}"
            linear, writer = self.view.formula(formula), self._writer
            laws = list(self.view.laws([linear], self._seen))
            commands = [*writer.declare([linear, *laws]), f"(declare-const {name} Bool)"]
            commands += [f"(assert {writer[law]})" for law in laws]
            self._session.say([*commands, f"(assert (= {name} {writer[linear]}))"])
        return self._names[formula]


def ask_cvc5(script: str) -> str:
    """The status that cvc5 finds in its time."""
    command = [sys.executable, "-P", run_cvc5.__file__, str(CVC5_SECONDS)]
    reply = subprocess.run(command, input=script, capture_output=True, text=True).stdout.strip()
    return reply if reply in ("sat", "unsat") else "unknown"
