"""How each guard stands to the exact game."""

from collections.abc import Mapping

from adversary.game import Comparison, Tally
from reference import Problem
from wearproof.views.terminal import print_table, say


def as_json(positions: int, guards: Mapping[str, Comparison]) -> dict[str, object]:
    counts = {name: comparison.tally._asdict() for name, comparison in guards.items()}
    return {"positions": positions, "guards": counts}


def show(problem: Problem, positions: int, guards: Mapping[str, Comparison]) -> None:
    budget, horizon, _ = problem
    say(f"{positions} positions: 1 to {horizon} rounds left, and each budget from 0 to {budget}.\n")
    rows = [[name, *comparison.tally] for name, comparison in guards.items()]
    print_table(["guard", *Tally._fields], rows, align="lrrr")
    say("\nunsafe: accepts a surplus from which the adversary can break consistency")
    say("overcautious: rejects a surplus from which it cannot")
    say(
        "This grades the surplus that a guard requires, and not its endgames or its fallback.",
        wrap=True,
    )
