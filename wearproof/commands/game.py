"""`wearproof game`."""

from fractions import Fraction
from pathlib import Path
from typing import Annotated

import typer

from adversary.game import Game, Tally, compare
from adversary.game.comparison import count_positions
from reference import Bounds, PaperGuard, Problem, RefinedGuard, SoundGuard
from wearproof.commands import policy_flags as flags
from wearproof.commands.policy_flags import number_option
from wearproof.views.terminal import notify, print_json, print_table, say

QUIET_POSITIONS = 10_000
"""A larger game takes seconds, so it reports its progress."""


def game(
    wear_min: Annotated[Fraction, number_option("The wear of idling, whole.")] = Fraction(1),
    wear_max: Annotated[Fraction, number_option("The most wear a round, whole.")] = Fraction(3),
    rate_min: Annotated[Fraction, number_option("The least reward per wear.")] = Fraction(1),
    rate_max: Annotated[Fraction, number_option("The most reward per wear.")] = Fraction(4),
    reward_max: Annotated[
        Fraction | None, number_option("The most reward a round. [default: rate-max*wear-max]")
    ] = None,
    epsilon: Annotated[
        Fraction, number_option("We must earn 1/(1+epsilon) of the advice.")
    ] = Fraction(1, 2),
    horizon: Annotated[int, typer.Option(metavar="ROUNDS", help="The most rounds left.")] = 8,
    budget: Annotated[Fraction, number_option("The most budget left, whole.")] = Fraction(16),
    full_range: Annotated[
        bool, typer.Option("--full-range", help="Every request offers every whole wear.")
    ] = False,
    out: Annotated[
        Path | None,
        typer.Option(metavar="PATH", help="Draw the map: a .png, .svg or .pdf, or a folder."),
    ] = None,
    json: flags.Json = False,
) -> None:
    """Solve the consistency game exactly, and grade each guard."""
    cap = rate_max * wear_max if reward_max is None else reward_max
    problem = Problem(budget, horizon, Bounds(wear_min, wear_max, cap, rate_min, rate_max))
    positions = count_positions(problem)
    solved = Game(problem, epsilon, full_range=full_range)
    guards = {}
    for guard in (PaperGuard, SoundGuard, RefinedGuard):
        if positions > QUIET_POSITIONS:
            notify(f"Grading the {guard.name} guard in {positions:,} positions")
        guards[guard.name] = compare(solved, guard)
    if out is not None:
        from wearproof.reports.figures import figure_path, save
        from wearproof.reports.guard_map import guard_map

        path = figure_path(out, "guard-map.png")
        save(guard_map(solved, guards), path)
        notify(f"Wrote {path}")
    tallies = {name: comparison.tally for name, comparison in guards.items()}
    if json:
        counts = {name: tally._asdict() for name, tally in tallies.items()}
        print_json({"positions": positions, "guards": counts})
        return
    say(f"{positions} positions: 1 to {horizon} rounds left, and each budget from 0 to {budget}.\n")
    print_table(["guard", *Tally._fields], ([g, *row] for g, row in tallies.items()), align="lrrr")
    say("\nunsafe: accepts a surplus from which the adversary can break consistency")
    say("overcautious: rejects a surplus from which it cannot")
