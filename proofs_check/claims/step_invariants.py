"""The search, steered by the monitor: nothing that should hold at every step ever fails."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from proofs_check.assertion import consistent
from proofs_check.checks import by_search
from proofs_check.claim import Claim, Effort, Evidence, Result, Verdict, refutation
from proofs_check.claims import contracts
from proofs_check.monitors.report import Report, Violation, monitor
from proofs_check.witness import Witness
from reference import POLICIES, Number, PaperGuard, Trace

CLIMBS = (
    ("robust", "dual-inequality"),
    ("robust", "certificate"),
    ("robust", "round-inequality"),
    ("robust", "theorem-2-repaired"),
    ("augmented", "guard"),
    ("augmented", "recursive-feasibility"),
    ("augmented", "consistency"),
)
"""A policy, and the check whose slack steers. Every check is read on every run."""

FALSE_AS_PRINTED = (
    "theorem-1",
    "theorem-2",
    "proposition-1",
    "endgame-credit",
    "line-5-feasible",
    "bisection",
)


def unexpected(report: Report) -> Iterator[Violation]:
    return (v for v in report.violations if v.claim not in FALSE_AS_PRINTED)


def monitored(check: str, trace: Trace) -> Number | None:
    """Negative if any check that should hold fails, and otherwise the slack of this one."""
    report = monitor(trace)
    return -1 if any(unexpected(report)) else report[check].slack


def found_inconsistency(effort: Effort) -> tuple[Witness, ...]:
    """The search's own witness against Proposition 1, if it finds one."""
    from adversary import cases

    check = by_search(POLICIES["augmented"], consistent, cases(guard=PaperGuard), examples=3000)
    found = check(Effort(seed=effort.seed)).witnesses
    return tuple(replace(each, claim="proposition-1", name="found-by-search") for each in found)


def _climb(effort: Effort, index: int) -> Evidence:
    policy, check = CLIMBS[index]
    search = by_search(POLICIES[policy], partial(monitored, check), examples=120)
    evidence = search(replace(effort, seed=effort.seed * len(CLIMBS) + index))
    name = f"step-{policy}-{check}"
    return replace(evidence, witnesses=tuple(_blamed(w, name) for w in evidence.witnesses))


def _blamed(witness: Witness, name: str) -> Witness:
    """The witness, as one against the claim whose check it breaks."""
    claim, number, broken, _ = next(unexpected(monitor(witness.run())))
    note = f"The check {broken} fails in round {number}."
    return replace(witness, claim=claim, name=name, note=note)


def _check(effort: Effort) -> Evidence:
    climbs = [_climb(effort, index) for index in range(len(CLIMBS))]
    counts = [climb.cases or 0 for climb in climbs]
    if found := [witness for climb in climbs for witness in climb.witnesses]:
        return replace(refutation(*found), cases=sum(counts))
    if undecided := [climb for climb in climbs if climb.verdict is not Verdict.SUPPORTED]:
        return undecided[0]
    slacks = [climb.least_slack or 0 for climb in climbs]
    return Evidence(
        verdict=Verdict.SUPPORTED,
        kind="search",
        summary=f"no violation in {sum(counts):,} exact runs",
        details=tuple(
            f"{policy}, steered by {check}: {count:,} runs, least slack {slack:.3g}."
            for (policy, check), count, slack in zip(CLIMBS, counts, slacks, strict=True)
        ),
        cases=sum(counts),
        least_slack=min(slacks),
    )


CLAIM = Claim(
    id="step-invariants",
    origin="ours",
    statement="Algorithm 1, and Algorithm 2 with the sound guard, pass every check of the monitor "
    "in every round, apart from the printed bounds of Theorems 1 and 2.",
    place="Algorithms 1 and 2, and the steps of their proofs",
    hypotheses=("Assumptions 1 to 4.", "Each check's own hypotheses, which the monitor tests."),
    expected=Verdict.SUPPORTED,
    check=_check,
)


RESULT = Result(
    title="Our code",
    says="The code that we run does what the proofs take it to do.",
    main=CLAIM,
    supporting=contracts.CLAIMS,
)
