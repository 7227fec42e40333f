"""An attack's result as JSON."""

from pathlib import Path

from adversary import Attack, Bound, Chance, Estimate, Outcome
from adversary.attacks.result import CONFIDENCE
from adversary.display import json_number
from reference import Curve
from wearproof.views.attack import notes


def as_json(found: Attack, paths: list[Path], exact: bool) -> dict[str, object]:
    """`paths` are the files of the worst case and of the smallest, where they were written."""
    document = _case(found.worst, paths[:1], exact) | {"value": json_number(found.value, exact)}
    if found.estimate:
        document |= _rewards(found.estimate, exact)
    return document | {
        "upper_bound": json_number(found.upper_bound, exact),
        "bound": found.bound and _bound(found.bound, exact),
        "smallest": found.smallest and _case(found.smallest, paths[1:], exact),
        "worst_ratio": found.worst_ratio and _case(found.worst_ratio, [], exact),
        "wider": found.wider and _case(found.wider, [], exact),
        "goal": found.goal,
        "benchmark": found.benchmark,
        "factor": json_number(found.factor, exact),
        "min_opt": json_number(found.min_opt, exact),
        "requests": found.requests,
        "draws": found.estimate and found.estimate.draws,
        "interval": found.estimate and [json_number(end, False) for end in found.estimate.interval],
        "confidence": found.estimate and CONFIDENCE,
        "distribution": [_chance(chance, exact) for chance in found.distribution] or None,
        "randomised": found.randomised,
        "settings_read": found.settings_read,
        "notes": notes(found),
        "interrupted": found.interrupted,
    }


def _rewards(case: Outcome | Estimate, exact: bool) -> dict[str, object]:
    return {
        "benchmark_reward": json_number(case.benchmark, exact),
        "reward": json_number(case.reward, exact),
        "ratio": json_number(case.benchmark / case.reward if case.reward else None, exact),
    }


def _case(case: Outcome, files: list[Path], exact: bool) -> dict[str, object]:
    return {
        "value": json_number(case.value, exact),
        **_rewards(case, exact),
        "horizon": case.instance.problem.horizon,
        "method": case.method,
        "file": str(files[0]) if files else None,
    }


def _bound(bound: Bound, exact: bool) -> dict[str, object]:
    return {
        "value": json_number(bound.value, exact),
        "requests": bound.requests,
        "wears": [json_number(wear, exact) for wear in bound.wears],
        "closed": bound.closed,
    }


def _chance(chance: Chance, exact: bool) -> dict[str, object]:
    kind = "curve" if isinstance(chance.request, Curve) else "menu"
    return {
        "probability": json_number(chance.probability, exact),
        kind: [[json_number(number, exact) for number in point] for point in chance.request.points],
        "advice": json_number(chance.advice, exact),
    }
