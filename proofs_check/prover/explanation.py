"""Putting a proof, or the step at which it failed, into words."""

import re
from dataclasses import fields

from adversary.display import Table, show_number
from proofs_check.logic.obligations import Failure
from proofs_check.logic.printing import show
from proofs_check.logic.rewriting import Evaluation
from proofs_check.logic.terms import Formula, conjuncts, lone
from proofs_check.prover.induction import DUTIES, Goal
from proofs_check.prover.inference import live_variables
from proofs_check.prover.layout import CASE, IS_INT
from proofs_check.prover.parameters import assumptions
from proofs_check.prover.rounds import Rounds
from proofs_check.prover.task import Moment
from proofs_check.prover.unrolling import shown
from reference import Trace

LONGEST_LINE = 240
_SEARCH_INSTEAD = (
    "`assert_holds` can still search for a counterexample, once the claim is rewritten as a slack: "
    "a function from a finished run's Trace to a number that is negative where the claim fails."
)
_OTHER_KIND = (
    "A Trace has `{}`, so this looks like a slack for `assert_holds`. `prove` takes a function "
    "from a Moment, between two rounds, to True or False."
)


def invariant_lines(rounds: Rounds, inferred: list[Formula]) -> tuple[str, ...]:
    """What was proved of every moment, without what only says which form a value has."""
    formulas = (*conjuncts(rounds.claim), *conjuncts(rounds.invariant), *inferred)
    lines = [show(formula) for formula in formulas if not _is_clerical(formula)]
    for name, first in rounds.layout.same_as.items():
        if name != first and rounds.layout.constant[name] is None and name.startswith("policy."):
            lines.append(f"{name} == {first}")
    return tuple(dict.fromkeys(lines))


def _is_clerical(formula: Formula) -> bool:
    names = [name.name for name in formula.variables]
    marks = [name for name in names if name.endswith((CASE, IS_INT))]
    copies = any(name.startswith(("player.", "adviser.")) for name in names)
    return copies or (bool(marks) and set(names) - set(marks) <= {"T", "rounds_left"})


def _brief(formula: Formula) -> str:
    text = show(formula)
    return text if len(text) <= LONGEST_LINE else text[:LONGEST_LINE].rpartition(" ")[0] + " ..."


def failed_step(rounds: Rounds, goal: Goal, failure: Failure) -> list[str]:
    """The first line says what failed. The others show the states, and what to do."""
    if missing := re.search(r"'Moment' object has no attribute '(\w+)'", goal.trouble):
        return [goal.trouble, *_what_a_moment_has(missing[1])]
    if goal.is_gap:
        return [goal.trouble, _SEARCH_INSTEAD]
    when = "at the start" if goal.stage == "start" else "after a round"
    if failure.model is None:
        wanted = goal.trouble or f"Z3 gave up on showing that {DUTIES[goal.duty]} {when}."
        advice = "A lemma, or an invariant in smaller parts, may let it finish."
        return [wanted, f"It had to show: {_brief(failure.obligation.goal)}", advice]
    values = Evaluation(failure.model)
    names = {name for fact in assumptions() for name in fact.variables}
    parameters = sorted(f"{name.name}={show_number(values.number(lone(name)))}" for name in names)
    headline = goal.trouble or f"It is not shown that {DUTIES[goal.duty]} {when}."
    lines = [headline, "No real run was found that breaks the claim. The proof fails with"]
    lines.append(f"  {', '.join(parameters)}")
    if goal.stage == "start":
        return [*lines, "Weaken `invariant`, or exclude these parameters with `assuming`."]
    return [*lines, *_two_states(rounds, goal, values), *_what_to_add(rounds, goal, failure)]


def _what_a_moment_has(missing: str) -> list[str]:
    has = f"A Moment has {', '.join(field.name for field in fields(Moment))}."
    of_a_trace = hasattr(Trace, missing) or missing in {field.name for field in fields(Trace)}
    return [_OTHER_KIND.format(missing), has] if of_a_trace else [has]


def _two_states(rounds: Rounds, goal: Goal, values: Evaluation) -> list[str]:
    outcome, rows = goal.path.result, []
    for name in live_variables(rounds):
        if not name.name.endswith(IS_INT) and not name.name.startswith(("player.", "adviser.")):
            after = rounds.after(goal.path).polynomial(lone(name)) if outcome else None
            cells = (term and show_number(values.number(term)) for term in (lone(name), after))
            rows.append([name.name, *(cell or "" for cell in cells)])
    lines = [f"  {line}" for line in Table(["", "before", "after"], rows).lines()]
    actions = sorted(set(shown(goal.path, values)[0]))
    points = ", ".join(f"({show_number(wear)}, {show_number(reward)})" for wear, reward in actions)
    return [*lines, f"  on a request that offers (wear, reward) = {points}"] if outcome else lines


def _what_to_add(rounds: Rounds, goal: Goal, failure: Failure) -> list[str]:
    state = set(map(rounds.layout.variable, rounds.layout.variables()))
    tests = [_brief(c) for c in goal.path.conditions if c.variables & state and not _is_clerical(c)]
    lines = [
        "If no run reaches the state before, add to `invariant` a condition that every run meets "
        "and that state does not."
    ]
    if goal.duty:
        lines.append(
            f"With what requests are known to do, it must imply: {_brief(failure.obligation.goal)}"
        )
    return [*lines, f"The round takes this path when: {'; '.join(tests)}"] if tests else lines
