"""An attack's result in words, for the terminal and the page."""

import shlex
from pathlib import Path

from adversary import Attack, Outcome
from reference import POLICIES, Curve, Menu, Number, Trace
from wearproof.views.run import both_ends


def decimal(number: Number) -> str:
    return f"{float(number):.8g}"


def facts(found: Attack, policy: str, paths: list[Path]) -> dict[str, str]:
    def sides(outcome: Outcome) -> str:
        name = "OPT" if found.goal == "gap" else "ADV"
        ratio = "" if outcome.ratio is None else f", ratio {float(outcome.ratio):.5g}"
        parts = f"{name} {decimal(outcome.benchmark)}, ALG {decimal(outcome.reward)}{ratio}"
        return f"{decimal(outcome.value)} at T = {len(outcome.trace.steps)} ({parts})"

    worst, bound = found.worst, found.bound
    settings = worst.trace.settings
    parameters = settings.parameters(worst.instance.problem)._asdict()
    used = {key: decimal(value) for key, value in parameters.items()}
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
        told["Upper bound"] = f"{decimal(bound.value)}, for {bound.requests}.{stopped}{outside}"
    theirs = [] if policy in POLICIES else ["--policy", policy]
    for label, path in zip(("Replay the worst", "Replay the smallest"), paths, strict=False):
        told[label] = shlex.join(["wearproof", "replay", str(path), *theirs])
    return told


def rounds_on_offer(trace: Trace, limit: int) -> tuple[list[str], list[list[str]]]:
    """The header and rows of what was offered and played. A long run shows its two ends."""
    instance = trace.instance

    def row(t: int) -> list[str]:
        request, step = instance.requests[t], trace.steps[t]
        points = request.points if isinstance(request, Menu) else ()
        joint = "-" if isinstance(request, Curve) else " "
        offer = joint.join(f"({decimal(wear)}, {decimal(reward)})" for wear, reward in points)
        advice = instance.advice[t : t + 1] if instance.advice else ()
        numbers = (*advice, step.multiplier, step.wear, step.reward)
        return [str(t + 1), offer, *("" if x is None else f"{float(x):.6g}" for x in numbers)]

    advised = ["advice"] if instance.advice else []
    header = ["round", "request", *advised, "multiplier", "wear", "reward"]
    return header, both_ends(row, len(trace.steps), limit)
