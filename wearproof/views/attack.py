"""An attack's result in words, for the terminal and the page."""

import shlex
from pathlib import Path

from adversary import Attack, Outcome
from adversary.display import json_number, round_table, show_number
from wearproof.views.terminal import print_table, say

SHOWN_ROUNDS = 8


def facts(found: Attack, names: dict[str, str], paths: list[Path]) -> dict[str, str]:
    def sides(outcome: Outcome) -> str:
        name = "OPT" if found.goal == "gap" else "ADV"
        ratio = "" if outcome.ratio is None else f", ratio {show_number(outcome.ratio, 5)}"
        parts = f"{name} {show_number(outcome.benchmark, 8)}, ALG {show_number(outcome.reward, 8)}{ratio}"
        return f"{show_number(outcome.value, 8)} at T = {len(outcome.trace.steps)} ({parts})"

    policy = names["policy"]
    worst, bound = found.worst, found.bound
    settings = worst.trace.settings
    parameters = settings.parameters(worst.instance.problem)._asdict()
    used = {key: show_number(value, 8) for key, value in parameters.items()}
    if settings.window:
        used["window"] = str(settings.window)
    if worst.instance.advice is None:
        del used["epsilon"]
    if policy == "augmented":
        used["guard"] = settings.guard.name + ", by bisection" * settings.bisection
    told = {
        "Policy": ", ".join([policy, *map(" ".join, used.items())]),
        "Objective": found.objective,
        "Worst found": f"{sides(worst)}, replayed exactly",
        "Upper bound": "none, so a worse case may exist",
        "Smallest case": sides(found.smallest) if found.smallest else "none with a positive value",
    }
    if bound:
        stopped = "" if bound.closed else " The solver was stopped early; more time may lower it."
        outside = "" if found.upper_bound is not None else " The worst found is not of this class."
        told["Upper bound"] = (
            f"{show_number(bound.value, 8)}, for {bound.requests}.{stopped}{outside}"
        )
    theirs = [part for flag, name in names.items() if ":" in name for part in (f"--{flag}", name)]
    for label, path in zip(("Replay the worst", "Replay the smallest"), paths, strict=False):
        told[label] = shlex.join(["wearproof", "replay", str(path), *theirs])
    return told


def as_json(found: Attack, paths: list[Path], exact: bool) -> dict[str, object]:
    def case(outcome: Outcome, files: list[Path]) -> dict[str, object]:
        return {
            "value": json_number(outcome.value, exact),
            "benchmark_reward": json_number(outcome.benchmark, exact),
            "reward": json_number(outcome.reward, exact),
            "ratio": json_number(outcome.ratio, exact),
            "horizon": outcome.instance.problem.horizon,
            "method": outcome.method,
            "file": str(files[0]) if files else None,
        }

    bound = found.bound
    return case(found.worst, paths) | {
        "upper_bound": json_number(found.upper_bound, exact),
        "bound": bound
        and {
            "value": json_number(bound.value, exact),
            "requests": bound.requests,
            "wears": [json_number(wear, exact) for wear in bound.wears],
            "closed": bound.closed,
        },
        "smallest": found.smallest and case(found.smallest, paths[1:]),
        "goal": found.goal,
        "benchmark": found.benchmark,
        "factor": json_number(found.factor, exact),
        "interrupted": found.interrupted,
    }


def show(found: Attack, told: dict[str, str]) -> None:
    for label, text in told.items():
        say(f"{label}: {text}", wrap=not label.startswith("Replay"))
    if found.smallest:
        header, rows = round_table(found.smallest.trace, SHOWN_ROUNDS, requests=True)
        say("\nThe smallest case:")
        print_table(header, rows, align="rl" + "r" * (len(header) - 2))
