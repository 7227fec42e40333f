"""The consistency-robustness frontier, as a table and as JSON."""

from collections.abc import Mapping
from fractions import Fraction

from adversary import Frontier, Outcome
from adversary.attacks.result import REQUEST_CLASSES, ratio
from adversary.display import json_number, show_decimal
from reference import Number
from wearproof.views.terminal import print_table, say

DIGITS = 4


def as_json(found: Frontier, benchmark: str, exact: bool) -> dict[str, object]:
    """An infinite ratio is null."""

    def point(epsilon: Fraction, value: Number | None) -> dict[str, object]:
        return {"epsilon": json_number(epsilon, exact), "ratio": json_number(value, exact)}

    def rows(named: Mapping[str, Mapping[Fraction, Outcome]]) -> dict[str, object]:
        return {
            name: [point(epsilon, case.ratio) for epsilon, case in row.items()]
            for name, row in named.items()
        }

    return {
        "benchmark": benchmark,
        "requests": found.requests,
        "guards": rows(found.worst),
        "policies": rows(found.policies),
        "proved": [point(epsilon, value) for epsilon, value in found.proved.items()],
        "robust": json_number(found.robust.ratio, exact),
        "notes": notes(found),
        "interrupted": found.interrupted,
    }


def show(found: Frontier, benchmark: str) -> None:
    """A row for each epsilon, and a column for the proved ratio, each policy and each guard."""
    horizon = found.robust.instance.problem.horizon
    say(
        f"The worst {benchmark} OPT / ALG found over {horizon} rounds of "
        f"{REQUEST_CLASSES[found.requests]}, replayed exactly:",
        wrap=True,
    )
    proved = {epsilon: show_decimal(most, DIGITS) for epsilon, most in found.proved.items()}
    columns = [("proved", proved)] if proved else []
    for name, row in (*found.policies.items(), *found.worst.items()):
        columns.append((name, {epsilon: _attained(case) for epsilon, case in row.items()}))
    epsilons = sorted({epsilon for _, cells in columns for epsilon in cells})
    rows = [[str(e), *(cells.get(e, "none") for _, cells in columns)] for e in epsilons]
    print_table(["epsilon", *(name for name, _ in columns)], rows, align="r" * (1 + len(columns)))
    say(f"Algorithm 1 alone: {_attained(found.robust)}. The true worst ratios may be higher.")
    for note in notes(found):
        say(note, wrap=True)


def notes(found: Frontier) -> list[str]:
    """What a reader must know to compare the columns."""
    said = []
    if found.policies and found.worst:
        said.append(f"Algorithm 2 is shown by its guard: {', '.join(found.worst)}.")
    if found.proved:
        said.append("The proved ratio is the most that hedged's can be on concave curves.")
    elif "hedged" in found.policies:
        said.append("This class is outside hedged's guarantee, which is for concave curves.")
    if "paper" in found.worst:
        said.append("The paper's guard does not always deliver its 1 + epsilon.")
    if "exact" in found.worst:
        said.append("The exact guard is attacked with whole wears only.")
    if found.randomised:
        said.append(f"For {', '.join(found.randomised)}, this is for one fixed seed of its coins.")
    if not found.robust.instance.problem.bounds.rate_min:
        said.append("With --rate-min 0 a policy may earn nothing, or next to nothing.")
    return said


def _attained(case: Outcome) -> str:
    return show_decimal(ratio(case.benchmark, case.reward), DIGITS) if case.benchmark else "none"
