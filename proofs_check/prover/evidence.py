"""From closed obligations to an audit's evidence, and proofs that consist of lemmas alone."""

from collections.abc import Iterable, Mapping, Sequence
from importlib.util import find_spec
from typing import Any

from adversary.display import show_number
from proofs_check.claim import Effort, Evidence, Verdict
from proofs_check.logic.obligations import Closer, Model, Obligation, find_model
from proofs_check.logic.solvers import CVC5_SECONDS, STEPS, ask_cvc5
from proofs_check.logic.terms import negate
from proofs_check.symbolic.explorer import Explorer
from proofs_check.symbolic.lemmas import LEMMA, Lemma

KIND = "Z3 proof"


def prove_lemmas(
    lemmas: Iterable[Lemma[Any]], effort: Effort, *, prose: Sequence[str] = ()
) -> Evidence:
    """`proved` if each lemma, and each that it calls, holds and has satisfiable hypotheses."""
    explorer = Explorer()
    lemmas = list(lemmas)
    for lemma in lemmas:
        lemma.paths(explorer)
    closer = Closer(explorer.linear)
    if failure := failing_lemma(explorer, closer, lemmas):
        summary = failure.partition(" at ")[0].rstrip(".")
        return Evidence(verdict=Verdict.UNKNOWN, kind=KIND, summary=summary, details=(failure,))
    count = len(explorer.lemmas)
    return proved(closer, effort, f"{count} lemma{'s' * (count > 1)}", prose=tuple(prose))


def failing_lemma(explorer: Explorer, closer: Closer, main: Sequence[Lemma[Any]]) -> str | None:
    """Why one of the lemmas that were called is not proved, or None if all are.

    The hypotheses of the `main` ones are the claim's. Those of the others are not reported.
    """
    for lemma in explorer.lemmas:
        assert isinstance(lemma, Lemma)
        steps = list(lemma.obligations(explorer))
        for obligation, trouble in steps:
            names = {
                f: n if lemma in main or LEMMA in n else ""
                for f, n in obligation.hypotheses.items()
            }
            failure = closer.close(obligation._replace(hypotheses=names))
            if failure and trouble:
                return f"The lemma {lemma.name} is not proved. {trouble}"
            if failure and failure.model is not None:
                return f"The lemma {lemma.name} fails at {show_model(failure.model)}."
            if failure:
                return f"The lemma {lemma.name} is undecided within Z3's step limit."
        sound = (list(step.hypotheses) for step, trouble in steps if not trouble)
        if all(find_model(hypotheses) is None for hypotheses in sound):
            return f"The hypotheses of the lemma {lemma.name} may contradict each other."
    return None


def show_model(model: Model) -> str:
    values = {name.name: show_number(value) for name, value in model.items()}
    return ", ".join(f"{name}={values[name]}" for name in sorted(values))


def proved(closer: Closer, effort: Effort, scope: str, **fields: Any) -> Evidence:
    """The evidence of a proof that Z3 has closed: its scripts, and the hypotheses that it needs."""
    details, scripts = _needed(closer, effort) if effort.detailed else ([], closer.scripts)
    summary, verdict = f"{scope}, in {len(closer.scripts)} closed steps", Verdict.PROVED
    if effort.thorough:
        disputed, opinion = _second_opinion(closer.scripts)
        details.append(opinion)
        if disputed:
            summary, verdict = "Z3 and cvc5 disagree", Verdict.UNKNOWN
    details = [*fields.pop("details", ()), *details]
    return Evidence(
        verdict=verdict,
        kind=KIND,
        summary=summary,
        details=tuple(details),
        smtlib=scripts,
        **fields,
    )


_DROPPED = {
    "needed": "A step fails without each of these hypotheses, and its script gives the model",
    "spare": "Any one of these hypotheses can be dropped",
    "undecided": "Whether these hypotheses are needed is undecided at this effort",
}


def _needed(closer: Closer, effort: Effort) -> tuple[list[str], dict[str, str]]:
    """Which hypotheses this proof needs, and the scripts with a comment for each model."""
    scripts = dict(closer.scripts)
    found: dict[str, list[str]] = {status: [] for status in _DROPPED}
    for name, users in closer.users.items():
        if name.startswith(LEMMA):
            continue
        status, step, model = _without(name, users, closer, effort)
        found[status].append(f'"{name}" ({step})' if step else f'"{name}"')
        if step and model is not None:
            scripts[step] += f'; Without "{name}", the goal fails at {show_model(model)}\n'
    lines = [f"{_DROPPED[key]}: {', '.join(names)}." for key, names in found.items() if names]
    return lines, scripts


def _without(
    name: str, users: Sequence[tuple[str, Obligation]], closer: Closer, effort: Effort
) -> tuple[str, str, Model | None]:
    """The first script whose step fails without the hypothesis, if one does."""
    tries, limits = (20, STEPS[:2]) if effort.thorough else (2, STEPS[:1])
    status = "spare"
    for step, obligation in sorted(users, key=lambda user: not user[0]):
        kept = [formula for formula, called in obligation.hypotheses.items() if called != name]
        denial = [*kept, negate(obligation.goal)]
        if closer.linear.contradiction(denial):
            continue
        status, tries = "undecided", tries - 1
        if model := find_model(denial, limits):
            return "needed", step, model
        if not tries:
            break
    return status, "", None


def _second_opinion(scripts: Mapping[str, str]) -> tuple[bool, str]:
    """Whether cvc5 disputes a script, and what it made of them all."""
    if find_spec("cvc5") is None:
        return False, "cvc5 was not asked: install wearproof with the [cvc5] extra."
    answers = {name: ask_cvc5(script) for name, script in scripts.items()}
    left = [f"{name} ({answer})" for name, answer in answers.items() if answer != "unsat"]
    closed = f"{len(answers) - len(left)} of {len(answers)} scripts in {CVC5_SECONDS} s each"
    rest = f" It left {', '.join(left)}." if left else ""
    return "sat" in answers.values(), f"cvc5 closed {closed}.{rest}"
