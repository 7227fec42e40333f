"""`wearproof run` and `wearproof replay`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

import reference
from adversary.game import ExactGuard
from reference import InputError
from wearproof.commands import policy_flags as flags
from wearproof.files.reading import check_exact_size, read_instance, read_witness
from wearproof.plugins import blaming, name_of
from wearproof.views import run as outcome
from wearproof.views.terminal import notify, print_json, say

LONG_RUN = 30_000
FLOAT_RANGE = 10**7
"""With a budget of more than this many times wear_min, floats could misplace retirement."""


def run(
    file: Annotated[Path, typer.Argument(help="An instance file.")],
    *,
    policy: flags.PolicyFlags,
    settings: flags.SettingsFlags,
    seed: flags.Seed = 0,
    exact: flags.Exact = False,
    json: flags.Json = False,
) -> None:
    """Run a policy on an instance, and check every step. Exit 1 if a check is violated."""
    settings = replace(settings, seed=seed)
    instance, factory = read_instance(file, notify=notify), policy.factory
    # The game is solved in rationals, where a rounded epsilon such as 1/3 has too many digits.
    plays_game = policy.name == "augmented" and settings.guard is ExactGuard
    if plays_game:
        ExactGuard.check(instance)
    budget, _, bounds = instance.problem
    in_floats = not (exact or plays_game) and budget <= FLOAT_RANGE * bounds.wear_min
    if not in_floats:
        check_exact_size(instance)
    if instance.problem.horizon > LONG_RUN:
        notify(f"Playing and checking {instance.problem.horizon:,} rounds...")
    with blaming(*policy.names, name_of(settings.guard)):
        trace = reference.run(instance.convert(float) if in_floats else instance, factory, settings)
        result = outcome.examine(trace)
    if json:
        print_json(outcome.as_json(result, rationals=exact))
    else:
        outcome.show(result)
    raise typer.Exit(1 if result.report.violations else 0)


Replacement = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="In place of the file's, which cannot start your own code."),
]


def replay(
    witness: Annotated[Path, typer.Argument(help="A witness from `audit` or `attack`.")],
    policy: Replacement = None,
    rob: Replacement = None,
    adviser: Replacement = None,
    guard: Replacement = None,
    exact: Annotated[bool, typer.Option("--exact", help="A replay is always exact.")] = True,
    json: flags.Json = False,
) -> None:
    """Replay a witness in rationals. Exit 0 if its violation reproduces, and 1 if not."""
    from proofs_check.replays import replay as decide

    found = read_witness(witness, policy=policy, rob=rob, adviser=adviser, guard=guard)
    with blaming(*filter(None, (policy, rob, adviser, guard))):
        try:
            again = decide(found)
        except InputError as error:
            raise InputError(f"{witness}: {error}") from None
        result = outcome.examine(again.trace) if again.trace else None
    if json:
        print_json(outcome.replay_json(found.claim, again, result))
    else:
        if result:
            outcome.show(result)
        verb = "breaks" if again.reproduced else "does not break"
        say(f"This witness {verb} {found.claim}: {again.summary}.", wrap=True)
    raise typer.Exit(0 if again.reproduced else 1)
