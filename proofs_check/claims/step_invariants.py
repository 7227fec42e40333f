"""The search, steered by the monitor: nothing that should hold at every step ever fails."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from proofs_check.claim import Claim, Effort, Evidence, Verdict, refutation
from proofs_check.monitors.report import Report, Violation, monitor
from proofs_check.witness import Witness
from reference import POLICIES, Number, PaperGuard, Trace
from reference.augmented import Blend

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


def allowance_left(trace: Trace) -> Number | None:
    """Consistency's slack with no units, ((1 + eps) F - F_adv) / (eps F_adv). Copying gives 1."""
    blend, epsilon = trace.steps[-1].note, trace.settings.epsilon
    if not isinstance(blend, Blend) or blend.advice.earned == 0:
        return None
    return ((1 + epsilon) * trace.reward - blend.advice.earned) / (epsilon * blend.advice.earned)


def found_inconsistency(effort: Effort) -> tuple[Witness, ...]:
    """The search's own witness against Proposition 1, if it finds one."""
    from adversary.fuzz.falsification import search
    from adversary.fuzz.generators import cases

    strategy = cases(guard=PaperGuard)
    trace = search(POLICIES["augmented"], allowance_left, strategy, seed=effort.seed).witness
    note = "Found from random instances, and shrunk."
    return (
        (_witness("proposition-1", "found-by-search", note, "augmented", trace),) if trace else ()
    )


def _witness(claim: str, name: str, note: str, policy: str, trace: Trace) -> Witness:
    instance, settings = trace.instance, trace.settings
    return Witness(
        claim=claim, name=name, note=note, instance=instance, policy=policy, settings=settings
    )


def _climb(effort: Effort, index: int) -> tuple[int, float, Witness | None]:
    from adversary.fuzz.falsification import search

    policy, check = CLIMBS[index]
    finding = search(
        POLICIES[policy],
        partial(monitored, check),
        seed=effort.seed * len(CLIMBS) + index,
        examples=2000 if effort.thorough else 120,
    )
    witness = None
    if finding.witness:
        claim, number, broken, _ = next(unexpected(monitor(finding.witness)))
        note = f"The check {broken} fails in round {number}."
        witness = _witness(claim, f"step-{policy}-{check}", note, policy, finding.witness)
    return finding.cases, float(finding.least_slack), witness


def _check(effort: Effort) -> Evidence:
    counts, slacks, found = zip(*(_climb(effort, i) for i in range(len(CLIMBS))), strict=True)
    if any(found):
        return replace(refutation(*filter(None, found)), cases=sum(counts))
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
    statement="Algorithm 1, and Algorithm 2 with the sound guard, pass every check of the monitor "
    "in every round, apart from the printed bounds of Theorems 1 and 2.",
    place="Algorithms 1 and 2, and the steps of their proofs",
    hypotheses=("Assumptions 1 to 4.", "Each check's own hypotheses, which the monitor tests."),
    expected=Verdict.SUPPORTED,
    check=_check,
)
