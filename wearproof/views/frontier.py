"""The consistency-robustness frontier, as a table and as JSON."""

from fractions import Fraction

from adversary import Frontier, Outcome
from adversary.display import json_number, show_number
from wearproof.views.terminal import print_table, say


def as_json(found: Frontier, exact: bool) -> dict[str, object]:
    def point(epsilon: Fraction, outcome: Outcome) -> dict[str, object]:
        return {"epsilon": json_number(epsilon, exact), "ratio": json_number(outcome.ratio, exact)}

    return {
        "guards": {name: [point(*p) for p in row.items()] for name, row in found.worst.items()},
        "robust": json_number(found.robust.ratio, exact),
        "interrupted": found.interrupted,
    }


def show(found: Frontier) -> None:
    def ratio(outcome: Outcome | None) -> str:
        if outcome is None or not outcome.benchmark:
            return "none"
        if outcome.ratio is None:
            return "infinite"
        return show_number(float(outcome.ratio), 4)

    columns = found.worst.values()
    epsilons = sorted({epsilon for column in columns for epsilon in column})
    rows = [[str(e), *(ratio(column.get(e)) for column in columns)] for e in epsilons]
    print_table(["epsilon", *found.worst], rows, align="r" * (1 + len(columns)))
    say(f"Algorithm 1 alone: {ratio(found.robust)}. The true worst ratios may be higher.")
    if "paper" in found.worst:
        say("The paper's guard does not always deliver its 1 + epsilon.")
    if "exact" in found.worst:
        say("The exact guard is attacked with whole wears only.")
    if not found.robust.instance.problem.bounds.rate_min:
        say("With --rate-min 0 a policy may earn nothing, or next to nothing.")
