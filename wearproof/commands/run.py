"""`wearproof run`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from wearproof.commands import policy_flags as flags
from wearproof.files.reading import read_instance
from wearproof.plugins import blaming, name_of
from wearproof.running import checked_run
from wearproof.views import run as view
from wearproof.views.run_json import run_json
from wearproof.views.terminal import notify, print_json


def run(
    file: Annotated[Path, typer.Argument(help="An instance file.")],
    *,
    policy: flags.PolicyFlags,
    settings: flags.SettingsFlags,
    seed: flags.Seed = 0,
    exact: flags.Exact = False,
    checks: flags.Checks = False,
    json: flags.Json = False,
) -> None:
    """Run a policy on an instance, and check every step. Exit 1 if a check is violated."""
    instance, settings = read_instance(file, notify=notify), replace(settings, seed=seed)
    with blaming(*policy.names, name_of(settings.guard)):
        result = checked_run(instance, policy.factory, settings, exact=exact, notify=notify)
    if json:
        print_json(run_json(result, rationals=exact))
    else:
        view.show(result, policy.name, all_checks=checks)
    raise typer.Exit(1 if result.report.violations else 0)
