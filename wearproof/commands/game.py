"""`wearproof game`."""

from fractions import Fraction
from pathlib import Path
from typing import Annotated

import typer

from adversary.game import Game, compare
from adversary.game.comparison import count_positions
from reference import Bounds, Guard, InputError, Problem
from wearproof.commands import policy_flags as flags
from wearproof.commands.policy_flags import number_option
from wearproof.files.storage import check_writable
from wearproof.plugins import GUARDS, blaming, guards_named, name_of
from wearproof.views import game as view
from wearproof.views.terminal import notify, print_json

CLOSED_FORM = ("paper", "sound", "refined")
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
    guard: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help="Grade only this guard, or your module:name. Repeatable."
        ),
    ] = None,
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
    guards = guards_named(guard or CLOSED_FORM)
    if out is not None:
        from wearproof.reports.figures import figure_path

        out = figure_path(out, "guard-map.png")
        check_writable(out)
    solved = Game(problem, epsilon, full_range=full_range)
    graded = {}
    for name, kind in guards.items():
        if kind.holds is not Guard.holds and kind not in GUARDS.values():
            raise InputError(f"guard {name}: the game grades `required`, and it overrides `holds`")
        if positions > QUIET_POSITIONS:
            notify(f"Grading the {name} guard in {positions:,} positions")
        with blaming(name_of(kind)):
            graded[name] = compare(solved, kind)
    if out is not None:
        from wearproof.reports.figures import save
        from wearproof.reports.guard_map import guard_map

        save(guard_map(solved, graded), out)
        notify(f"Wrote {out}")
    if json:
        print_json(view.as_json(positions, graded))
    else:
        view.show(problem, positions, graded)
