"""Runs every check on a trace, and reports the round and the slack."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, NamedTuple

from adversary.game import ExactGuard
from proofs_check.monitors import actions, consistency, hedging, multipliers
from proofs_check.monitors.watch import INVARIANT, NotApplicableError, Reading, in_order
from reference import Guard, Number, Optimum, PaperGuard, RefinedGuard, SoundGuard, Step, Trace
from reference.augmented import Blend
from reference.repairs.hedged import Hedge

EXACT_ROUNDS = 5_000
"""Past this, checking every step in Fractions would take minutes; see `Report.screened`."""

Status = Literal["holds", "violated", "vacuous", "not applicable"]

_INCONSISTENT = "the advice earns {}, and (1 + eps) times the policy's reward is only {}"
_COMPARISONS = {
    "theorem-1": "regret of {} exceeds the bound of {}",
    "theorem-2": "OPT - alpha*ALG = {} exceeds the bound of {}",
    "consistency": _INCONSISTENT,
    "hedged-consistent": _INCONSISTENT,
    "hedged-robust": "its share of what was offered is {}, and it earned {}",
    "hedged-reserve": "it must keep {} spare, and has {}",
    "guard": "the guard needs a surplus of {} and has {}",
    "budget": "wear {} > remaining {}",
    **{
        f"endgame-17{letter}": f"greedy play must earn {{}} in endgame (17{letter}), and earns {{}}"
        for letter in "abcd"
    },
}
_FAILURES = {
    "offered": "the action is not on offer",
    "line-5-feasible": "no blend of the two multipliers keeps the guard",
    "line-5-maximal": "line 5 misses the admissible action nearest ROB's",
}


class Violation(NamedTuple):
    """A round in which a `check` of a `claim` failed. `slack` is None for a yes-or-no check."""

    claim: str
    round: int
    check: str
    slack: Number | None


@dataclass(frozen=True)
class Check:
    """One check over a whole run. "vacuous": the bound was above anything that could happen."""

    name: str
    claim: str
    status: Status
    round: int | None = None  # the first that breaks it, or else the one with the least slack
    slack: Number | None = None  # in that round; None for a yes-or-no check
    reason: str = ""  # why it does not apply, or how it is violated
    violations: tuple[Violation, ...] = ()


@dataclass(frozen=True)
class Report:
    """The monitor's checks of one run. `report[name]` is one `Check`, by its name."""

    checks: tuple[Check, ...]
    screened: bool = False  # a long exact run: floats looked, and Fractions confirmed what failed

    @property
    def violations(self) -> tuple[Violation, ...]:
        """Every violation, in order of round. It is empty if all is well."""
        found = (violation for check in self.checks for violation in check.violations)
        return tuple(sorted(found, key=lambda violation: violation.round))

    def __getitem__(self, name: str) -> Check:
        return {check.name: check for check in self.checks}[name]


class FullWatch(multipliers.DualWatch, consistency.GuardWatch, hedging.HedgeWatch):
    """A run, with what any of the checks needs."""


_Inspection = Callable[[FullWatch], Iterable[Reading]]


_GUARD_CLAIMS: dict[type[Guard], str] = {
    SoundGuard: "proposition-1-repaired",
    RefinedGuard: "refined-guard",
    ExactGuard: "exact-guard",
}


def _users_guard(trace: Trace) -> str | None:
    """What a violation is put down to, if Algorithm 2 ran under a guard that is not ours.

    A subclass of ours is not ours, nor is a guard that shares a name with one.
    """
    guard = trace.settings.guard
    if guard in (PaperGuard, *_GUARD_CLAIMS) or not isinstance(trace.steps[0].note, Blend):
        return None
    claim = f"{guard.name}-guard"
    return f"own-{claim}" if claim in _GUARD_CLAIMS.values() else claim


def _inspections(watch: FullWatch) -> list[tuple[str, str, _Inspection]]:
    """Each check's name, the claim that it would break, and its code."""
    settings = watch.trace.settings
    theirs = _users_guard(watch.trace)
    invariant = theirs or INVARIANT

    def by_guard(printed: str) -> str:
        return theirs or _GUARD_CLAIMS.get(settings.guard, printed)

    endgames: list[tuple[str, str, _Inspection]] = [
        (f"endgame-{name}", by_guard("endgame-credit"), partial(consistency.endgame, name))
        for name in ("17a", "17b", "17c", "17d")
    ]
    maximal = theirs or ("bisection" if settings.bisection else INVARIANT)
    return [
        ("budget", invariant, actions.budget),
        ("offered", invariant, actions.offered),
        ("best-response", invariant, actions.best_response),
        ("monotone-responses", "monotone-responses", actions.monotone_responses),
        ("weak-duality", "weak-duality", actions.weak_duality),
        ("round-inequality", "theorem-2-repaired", actions.round_inequality),
        ("multiplier-range", INVARIANT, multipliers.multiplier_range),
        ("rolling-step", "path-length", multipliers.rolling_step),
        ("path-length", "path-length", multipliers.path_length),
        ("dual-inequality", "lemma-1-repaired", multipliers.dual_inequality),
        ("certificate", "lemma-1-repaired", multipliers.certificate),
        ("theorem-1", "theorem-1", multipliers.theorem_1),
        ("theorem-1-repaired", "theorem-1-repaired", multipliers.theorem_1_repaired),
        ("theorem-2", "theorem-2", multipliers.theorem_2),
        ("theorem-2-repaired", "theorem-2-repaired", multipliers.theorem_2_repaired),
        ("guard", by_guard(INVARIANT), consistency.guard),
        ("recursive-feasibility", by_guard("lemma-2"), consistency.recursive_feasibility),
        ("line-5-feasible", theirs or "line-5-feasible", consistency.line_5_feasible),
        ("line-5-maximal", maximal, consistency.line_5_maximal),
        ("endgame-entry", invariant, consistency.endgame_entry),
        *endgames,
        ("consistency", by_guard("proposition-1"), consistency.consistency),
        ("hedged-reserve", "hedged", hedging.keeps_reserve),
        ("hedged-consistent", "hedged", hedging.consistent),
        ("hedged-robust", "hedged", hedging.robust),
    ]


def monitor(trace: Trace, optimum: Optimum | None = None) -> Report:
    """Check every step of a run. Pass the instance's `optimum` if you have it, to save its cost."""
    return report_on(FullWatch(trace, optimum))


def report_on(watch: FullWatch, claim: str | None = None) -> Report:
    """The checks of one claim, or all."""
    trace = watch.trace
    inspections = [each for each in _inspections(watch) if claim in (None, each[1])]
    if not trace.instance.is_exact or watch.problem.horizon <= EXACT_ROUNDS:
        return Report(tuple(_check(watch, *inspection) for inspection in inspections))
    retiring, full_horizon, *_ = watch.optimum
    rough = FullWatch(_in_floats(trace), Optimum(float(retiring), float(full_horizon)))
    checks = []
    for inspection in inspections:
        check = _check(rough, *inspection)
        decisive = check.status == "violated" or check.name == "consistency"
        checks.append(_check(watch, *inspection) if decisive else check)
    return Report(tuple(checks), screened=True)


def _in_floats(trace: Trace) -> Trace:
    def rounded(step: Step) -> Step:
        multiplier, wear, reward, remaining, earned, note = step
        if isinstance(note, Blend | Hedge):
            note = note._replace(robust=rounded(note.robust), advice=rounded(note.advice))
        price = None if multiplier is None else float(multiplier)
        return Step(price, float(wear), float(reward), float(remaining), float(earned), note)

    steps = tuple(map(rounded, trace.steps))
    return replace(trace, instance=trace.instance.convert(float), steps=steps)


def _check(watch: FullWatch, name: str, claim: str, inspect: _Inspection) -> Check:
    try:
        readings = list(inspect(watch))
    except NotApplicableError as reason:
        return Check(name, claim, "not applicable", reason=str(reason))
    if not readings:
        return Check(name, claim, "not applicable", reason="no round meets its hypotheses")
    broken = {reading.round: reading for reading in readings if reading.broken}
    if broken:
        violations = tuple(Violation(claim, n, name, broken[n].slack) for n in sorted(broken))
        first = broken[min(broken)]
        return Check(
            name, claim, "violated", first.round, first.slack, _how(name, first), violations
        )
    binding = [reading for reading in readings if not reading.vacuous]
    slacks = [(r.slack, r.round) for r in binding or readings if r.slack is not None]
    if slacks and watch.trace.instance.is_exact:
        slacks = [min(slacks, key=lambda pair: (in_order(pair[0]), pair[1]))]
    slack, number = min(slacks, default=(None, None))
    return Check(name, claim, "holds" if binding else "vacuous", number, slack)


def _how(name: str, reading: Reading) -> str:
    if reading.sides is None or reading.sides[0] <= reading.sides[1]:
        return _FAILURES.get(name, f"{name} fails")
    wording = _COMPARISONS.get(name.removesuffix("-repaired"), name + ": {} > {}")
    return wording.format(*(f"{float(side):.6g}" for side in reading.sides))
