"""A monitored run, as `run` and `replay` print it."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from adversary.linear.milp_optimum import solve_optimum
from proofs_check import Check, Report, Violation, monitor
from proofs_check.witness import Replay
from reference import Advice, Number, Optimum, Step, Trace, run
from reference.augmented import Blend
from reference.numbers import exact
from wearproof.views.terminal import notify, print_table, say

SHOWN_ROUNDS = 12


@dataclass(frozen=True)
class Outcome:
    trace: Trace
    optimum: Optimum
    report: Report
    advice_reward: Number | None


def examine(trace: Trace) -> Outcome:
    best, note = solve_optimum(trace.instance, announce=notify), trace.steps[-1].note
    if isinstance(note, Blend):
        advised: Number | None = note.advice.earned
    else:
        advised = None if trace.instance.advice is None else run(trace.instance, Advice).reward
    return Outcome(trace, best, monitor(trace, best), advised)


def short(value: Number | None, *, denominator: int = 1_000) -> str:
    """A Fraction as it is if its denominator is small, and anything else to six digits."""
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value + 0:.6g}"
    if value.denominator <= denominator:
        return str(value)
    return f"{float(value):.6g}" if -1e300 < value < 1e300 else "over 1e300"


def _total(value: Number) -> str:
    return f"{value:.10g}" if isinstance(value, float) else short(value, denominator=10**20)


def as_json(outcome: Outcome, *, rationals: bool) -> dict[str, object]:
    trace, best = outcome.trace, outcome.optimum

    def number(value: Number | None) -> str | float | None:
        if value is None or (isinstance(value, float) and not math.isfinite(value)):
            return None
        return str(exact(value)) if rationals else float(value)

    def step_json(step: Step) -> dict[str, object]:
        fields: dict[str, object] = {
            "multiplier": number(step.multiplier),
            "wear": number(step.wear),
            "reward": number(step.reward),
        }
        return fields | {"mode": step.note.mode} if isinstance(step.note, Blend) else fields

    def check_json(check: Check) -> dict[str, object]:
        keys = ("name", "claim", "status", "round", "reason")
        return {key: getattr(check, key) for key in keys} | {"slack": number(check.slack)}

    parameters = trace.settings.parameters(trace.instance.problem)
    return {
        "reward": number(trace.reward),
        "wear": number(trace.wear),
        "advice_reward": number(outcome.advice_reward),
        "optimum": {
            "retiring": number(best.retiring),
            "full_horizon": number(best.full_horizon),
            "status": best.status,
            "gap": number(best.gap),
        },
        "settings": {key: number(value) for key, value in parameters._asdict().items()},
        "steps": [step_json(step) for step in trace.steps],
        "rounds_with_no_blend": _no_blend(trace),
        "violations": [v._asdict() | {"slack": number(v.slack)} for v in outcome.report.violations],
        "checks": [check_json(check) for check in outcome.report.checks],
        "screened": outcome.report.screened,
    }


def _no_blend(trace: Trace) -> list[int]:
    notes = enumerate((step.note for step in trace.steps), 1)
    return [t for t, note in notes if isinstance(note, Blend) and note.mode == "no-blend"]


def round_table(trace: Trace, limit: int) -> tuple[list[str], list[list[str]]]:
    """The header and rows of a run, round by round. A long run shows its two ends."""
    header = ["round", "multiplier", "wear", "reward", "remaining", "earned"]
    if isinstance(trace.steps[0].note, Blend):
        header += ["advice earned", "mode"]

    def row(index: int) -> list[str]:
        note = trace.steps[index].note
        extra = [short(note.advice.earned), note.mode] if isinstance(note, Blend) else []
        return [str(index + 1), *map(short, trace.steps[index][:5]), *extra]

    return header, both_ends(row, len(trace.steps), limit)


def both_ends(row: Callable[[int], list[str]], count: int, limit: int) -> list[list[str]]:
    """All `count` rows, or if that is over `limit`, the first and last with a mark between."""
    if count <= limit:
        return list(map(row, range(count)))
    first = list(map(row, range(limit // 2)))
    gap = ["..."] + [""] * (len(first[0]) - 1)
    return [*first, gap, *map(row, range(count - limit // 2, count))]


def show(outcome: Outcome) -> None:
    trace, best = outcome.trace, outcome.optimum
    header, rows = round_table(trace, SHOWN_ROUNDS)
    print_table(header, rows, align="r" * len(header))
    parameters = trace.settings.parameters(trace.instance.problem)._asdict()
    if not isinstance(trace.steps[0].note, Blend):
        del parameters["epsilon"]
    say()
    say("Settings: " + ", ".join(f"{key} {short(value)}" for key, value in parameters.items()))
    say(f"Reward {_total(trace.reward)} for wear {_total(trace.wear)}.")
    if outcome.advice_reward is not None:
        say(f"The advice earns {_total(outcome.advice_reward)}.")
    say(f"The retiring optimum is {_total(best.retiring)}.")
    say(f"The full-horizon optimum is {_total(best.full_horizon)}.")
    if best.gap:
        say(f"Either may be up to {short(best.gap)} higher (status: {best.status}).")
    elif best.status != "exact":
        say(f"A MILP found them (status: {best.status}).")
    say()
    _show_checks(outcome.report)


def _show_checks(report: Report) -> None:
    skipped: dict[str, list[str]] = {}
    for check in report.checks:
        if check.status == "not applicable":
            skipped.setdefault(check.reason, []).append(check.name)
    rows = [
        [check.name, check.status, str(check.round or ""), short(check.slack)]
        for check in report.checks
        if check.status != "not applicable"
    ]
    print_table(["check", "status", "round", "slack"], rows, align="llrr")
    say()
    for reason, names in skipped.items():
        say(f"Not applicable ({reason}): {', '.join(names)}.", wrap=True)
    say()
    if report.screened:
        say("A long run: floats screened the checks, and rationals confirmed any violation.")
    for check in report.checks:
        if check.violations:
            say(f"VIOLATED {check.claim}: {check.reason} in round {check.round}.", wrap=True)
    if not report.violations:
        say("No check is violated.")


def replay_json(claim: str, replay: Replay, outcome: Outcome | None) -> dict[str, object]:
    """As a run's, with the witness's own claim among the violations. Without a run, nulls."""
    keys = ("reward", "wear", "advice_reward", "optimum")
    document = as_json(outcome, rationals=True) if outcome else dict.fromkeys(keys) | {"steps": []}
    violations = list(outcome.report.violations) if outcome else []
    if replay.reproduced and claim not in (violation.claim for violation in violations):
        last = len(outcome.trace.steps) if outcome else 0
        violations.append(Violation(claim, replay.round or last, claim, replay.slack))
    return document | {
        "violations": [
            v._asdict() | {"slack": None if v.slack is None else str(exact(v.slack))}
            for v in violations
        ],
        "claim": claim,
        "reproduced": replay.reproduced,
        "summary": replay.summary,
    }
