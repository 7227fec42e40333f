"""From obligations to a verdict. The solvers read the very scripts that are exported."""

from collections.abc import Iterable, Mapping, Sequence
from importlib.util import find_spec
from typing import NamedTuple

from proofs_check.claim import Effort, Evidence, Verdict
from proofs_check.smt.obligation import Obligation
from proofs_check.smt.solvers import CVC5_SECONDS, STEPS, Answer, ask_cvc5, parse, solve


class _Step(NamedTuple):
    """An obligation, written out."""

    name: str
    hypotheses: list[str]
    scripts: dict[str, str]


def prove(
    obligations: Iterable[Obligation], effort: Effort, *, prose: Sequence[str] = ()
) -> Evidence:
    """`proved` if every obligation holds and has satisfiable hypotheses; otherwise `unknown`."""
    steps = [_Step(step.name, list(step.hypotheses), step.scripts()) for step in obligations]
    scripts = {name: script for step in steps for name, script in step.scripts.items()}
    if not steps or len(scripts) != sum(len(step.scripts) for step in steps):
        raise ValueError("a proof needs at least one obligation, and a different name for each")
    failures = [failure for step in steps if (failure := _failure(step))]
    summary = f"{len(steps) - len(failures)} of {len(steps)} obligations closed"
    details, disputed = failures, False
    if not failures:
        details, scripts = _drop_each(steps, scripts, STEPS[:3] if effort.thorough else STEPS[:1])
    if not failures and effort.thorough:
        disputed, opinion = _second_opinion(scripts)
        details.append(opinion)
    return Evidence(
        verdict=Verdict.UNKNOWN if failures or disputed else Verdict.PROVED,
        kind="Z3 proof",
        summary="Z3 and cvc5 disagree" if disputed else summary,
        details=tuple(details),
        prose=tuple(prose),
        smtlib=scripts,
    )


def _failure(step: _Step) -> str | None:
    for name, script in step.scripts.items():
        *hypotheses, denial = parse(script)
        status, model = solve([*hypotheses, denial])
        if status == "sat":
            return f"{name} fails at {model}."
        if status == "unknown":
            return f"{name} is undecided within Z3's step limit."
    status = solve(hypotheses).status if hypotheses else "sat"
    if status == "sat":
        return None
    fault = "contradict each other" if status == "unsat" else "may not be satisfiable"
    return f"The hypotheses of {step.name} {fault}."


_DROPPED = {
    "sat": "A step fails without each of these hypotheses, and its script gives the model",
    "unsat": "Any one of these hypotheses can be dropped",
    "unknown": "Whether these hypotheses are needed is undecided at this effort",
}


def _drop_each(
    steps: Sequence[_Step], scripts: Mapping[str, str], limits: Sequence[int]
) -> tuple[list[str], dict[str, str]]:
    """Which hypotheses this proof needs, and the scripts with a comment for each model."""
    annotated = dict(scripts)
    found: dict[str, list[str]] = {status: [] for status in _DROPPED}
    for hypothesis in dict.fromkeys(name for step in steps for name in step.hypotheses):
        name, (status, model) = _without(hypothesis, steps, limits)
        found[status].append(f'"{hypothesis}" ({name})' if name else f'"{hypothesis}"')
        if name:
            annotated[name] += f'; Without "{hypothesis}", the goal fails at {model}\n'
    return [
        f"{_DROPPED[key]}: {', '.join(names)}." for key, names in found.items() if names
    ], annotated


def _without(hypothesis: str, steps: Sequence[_Step], limits: Sequence[int]) -> tuple[str, Answer]:
    """The first script that fails without the hypothesis, if one does."""
    status = "unsat"
    for step in (step for step in steps if hypothesis in step.hypotheses):
        for name, script in step.scripts.items():
            assertions = parse(script)
            dropped = assertions.pop(step.hypotheses.index(hypothesis))
            if solve([*assertions[:-1], ~dropped], STEPS[:1]).status == "unsat":
                break  # the other hypotheses imply it
            answer = solve(assertions, limits)
            if answer.status == "sat":
                return name, answer
            if answer.status == "unknown":
                status = "unknown"
    return "", Answer(status)


def _second_opinion(scripts: Mapping[str, str]) -> tuple[bool, str]:
    """Whether cvc5 disputes a script, and what it made of them all."""
    if find_spec("cvc5") is None:
        return False, "cvc5 was not asked: install wearproof with the [cvc5] extra."
    answers = {name: ask_cvc5(script) for name, script in scripts.items()}
    left = [f"{name} ({answer})" for name, answer in answers.items() if answer != "unsat"]
    closed = f"{len(answers) - len(left)} of {len(answers)} scripts in {CVC5_SECONDS} s each"
    rest = f" It left {', '.join(left)}." if left else ""
    return "sat" in answers.values(), f"cvc5 closed {closed}.{rest}"
