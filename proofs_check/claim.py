"""What a claim is, and what evidence about it looks like."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from proofs_check.witness import Replay, Witness, replay_run


class Verdict(StrEnum):
    PROVED = "proved"  # Z3 closed every obligation, and the hypotheses are satisfiable
    REFUTED = "refuted"  # an exact witness meets the stated assumptions and breaks the claim
    SUPPORTED = "supported"  # no counterexample, or statistical agreement
    CONTRADICTED = "contradicted"  # measured growth goes against an asymptotic claim
    UNKNOWN = "unknown"  # a time-out or a solver's failure; never a pass


@dataclass(frozen=True, kw_only=True)
class Effort:
    """How hard a check may work."""

    seed: int = 0
    thorough: bool = False


@dataclass(frozen=True, kw_only=True)
class Evidence:
    verdict: Verdict
    kind: str  # "Z3 proof", "exact witness", "search", "exact game" or "measurement"
    summary: str  # one short line
    details: tuple[str, ...] = ()  # a sentence each: figures, intervals, needed hypotheses
    prose: tuple[str, ...] = ()  # the steps of a proof that no solver checked
    cases: int | None = None  # how many cases met the hypotheses
    least_slack: float | None = None
    witnesses: tuple[Witness, ...] = ()
    smtlib: Mapping[str, str] = field(default_factory=dict)  # each obligation's script, by name


@dataclass(frozen=True, kw_only=True)
class Claim:
    id: str
    statement: str
    place: str  # where the paper makes it, or the result that it repairs
    hypotheses: tuple[str, ...]
    expected: Verdict
    check: Callable[[Effort], Evidence]
    fault: str = ""  # of a false claim: the step of the argument that fails
    repair: str = ""  # of a false claim: the id of the claim that replaces it
    replay: Callable[[Witness], Replay] = replay_run


def refutation(*witnesses: Witness, replay: Callable[[Witness], Replay] = replay_run) -> Evidence:
    """Replay each witness. The claim is refuted only if every one of them still breaks it."""
    replays = [replay(witness) for witness in witnesses]
    failed = [w.name for w, again in zip(witnesses, replays, strict=True) if not again.reproduced]
    return Evidence(
        verdict=Verdict.UNKNOWN if failed else Verdict.REFUTED,
        kind="exact witness",
        summary=f"did not reproduce: {', '.join(failed)}" if failed else replays[0].summary,
        details=tuple(f"{w.name}: {r.summary}." for w, r in zip(witnesses, replays, strict=True)),
        least_slack=min((float(r.slack) for r in replays if r.slack is not None), default=None),
        witnesses=tuple(w for w in witnesses if w.name not in failed),
    )
