"""`wearproof run` and `wearproof replay`."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

import reference
from adversary.game import ExactGuard
from reference import InputError
from wearproof.commands import policy_flags as flags
from wearproof.files.reading import check_exact_size, read_instance, read_witness
from wearproof.plugins import blaming, policy_named
from wearproof.views import run as outcome
from wearproof.views.terminal import notify, print_json, say

LONG_RUN = 30_000
FLOAT_RANGE = 10**7
"""With a budget of more than this many times wear_min, floats could misplace retirement."""


def run(
    file: Annotated[Path, typer.Argument(help="An instance file.")],
    policy: flags.PolicyName = "robust",
    mu1: flags.Mu1 = None,
    eta: flags.Eta = None,
    mu_max: flags.MuMax = None,
    window: flags.Window = None,
    epsilon: flags.Epsilon = None,
    guard: flags.GuardName = "sound",
    bisection: flags.Bisection = False,
    rob: Annotated[str, typer.Option(metavar="NAME", help="Algorithm 2's ROB.")] = "robust",
    adviser: Annotated[
        str, typer.Option(metavar="NAME", help="The policy that Algorithm 2 takes as its advice.")
    ] = "advice",
    exact: flags.Exact = False,
    json: flags.Json = False,
) -> None:
    """Run a policy on an instance, and check every step. Exit 1 if a check is violated."""
    settings = flags.settings_from(mu1, eta, mu_max, window, epsilon, guard, bisection)
    instance, factory = read_instance(file, notify=notify), policy_named(policy)
    if policy == "augmented":
        factory = partial(
            reference.Augmented, robust=policy_named(rob), adviser=policy_named(adviser)
        )
    elif (rob, adviser) != ("robust", "advice"):
        raise InputError("--rob and --adviser go with --policy augmented")
    # The game is solved in rationals, where a rounded epsilon such as 1/3 has too many digits.
    plays_game = policy == "augmented" and settings.guard is ExactGuard
    if plays_game:
        ExactGuard.check(instance)
    budget, _, bounds = instance.problem
    in_floats = not (exact or plays_game) and budget <= FLOAT_RANGE * bounds.wear_min
    if not in_floats:
        check_exact_size(instance)
    if instance.problem.horizon > LONG_RUN:
        notify(f"Playing and checking {instance.problem.horizon:,} rounds...")
    with blaming(policy, rob, adviser):
        trace = reference.run(instance.convert(float) if in_floats else instance, factory, settings)
        result = outcome.examine(trace)
    if json:
        print_json(outcome.as_json(result, rationals=exact))
    else:
        outcome.show(result)
    raise typer.Exit(1 if result.report.violations else 0)


def replay(
    witness: Annotated[Path, typer.Argument(help="A witness from `audit` or `attack`.")],
    policy: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Run this policy; a file cannot start your own code."),
    ] = None,
    exact: Annotated[bool, typer.Option("--exact", help="A replay is always exact.")] = True,
    json: flags.Json = False,
) -> None:
    """Replay a witness in rationals. Exit 0 if its violation reproduces, and 1 if not."""
    from proofs_check.replays import replay as decide

    found = read_witness(witness)
    if policy is not None:
        found = replace(found, policy=policy, factory=policy_named(policy))
    with blaming(policy or "robust"):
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
