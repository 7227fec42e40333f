"""`wearproof attack`."""

from dataclasses import replace
from enum import StrEnum
from fractions import Fraction
from pathlib import Path
from typing import Annotated

import typer

import adversary
from wearproof.commands import attack_flags as more
from wearproof.commands import policy_flags as flags
from wearproof.files.attack_cases import case_paths, write_cases
from wearproof.plugins import blaming, name_of
from wearproof.views import attack as view
from wearproof.views.attack_json import as_json
from wearproof.views.terminal import notify, print_json

LONG = 100_000


class Goal(StrEnum):
    GAP = "gap"
    CONSISTENCY = "consistency"
    RATIO = "ratio"
    REGRET = "regret"


def attack(
    *,
    policy: flags.PolicyFlags,
    goal: Annotated[
        Goal,
        typer.Option(
            help="Raise OPT - factor*ALG; ADV - (1+epsilon)*ALG; OPT/ALG; "
            "or the mean of OPT - ALG over i.i.d. requests."
        ),
    ] = Goal.GAP,
    factor: Annotated[Fraction | None, flags.number_option("C, for a gap. [default: 1]")] = None,
    min_opt: Annotated[
        Fraction | None, flags.number_option("For a ratio, the least OPT that counts.")
    ] = None,
    requests: more.Requests = None,
    draws: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="Attack a randomised policy's expectation, and measure it on N fresh seeds. "
            "For regret, the draws of the distribution.",
        ),
    ] = None,
    benchmark: more.Benchmark = more.Optimum.RETIRING,
    problem: more.ProblemFlags,
    settings: flags.SettingsFlags,
    bound: Annotated[
        bool, typer.Option(help="For a short horizon, spend most of the time on an upper bound.")
    ] = True,
    effort: more.EffortFlags,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The worst case; the smallest goes beside it."),
    ] = None,
    report: Annotated[Path | None, typer.Option(metavar="FILE", help="An HTML page.")] = None,
    exact: flags.Exact = False,
    json: flags.Json = False,
) -> None:
    """Build a policy's worst requests, and replay them exactly. Ctrl-C keeps the best so far."""
    more.check_output(report, ".html", ".htm")
    for path in case_paths(out):
        more.check_output(path)
    if problem.horizon > LONG:
        notify("An exact replay takes about 10 s per 100,000 rounds, whatever --seconds is.")
    names = {
        "policy": policy.name,
        "rob": policy.rob,
        "adviser": policy.adviser,
        "guard": name_of(settings.guard),
    }
    with blaming(*names.values()):
        found = adversary.attack(
            policy.factory,
            problem,
            replace(settings, seed=effort.seed),
            goal=goal.value,
            factor=factor,
            min_opt=min_opt,
            requests=requests.value if requests else None,
            draws=draws,
            retiring=benchmark is more.Optimum.RETIRING,
            bound=bound,
            seconds=effort.search_seconds(plots=report is not None),
            evaluations=effort.evaluations,
            seed=effort.seed,
            jobs=effort.jobs,
            scheduler=effort.scheduler,
        )
    if found.interrupted:
        notify("Interrupted: this is the best found so far.")
    written = write_cases(found, out, policy.name, policy.factory)
    facts = view.facts(found, names, written)
    if report:
        from wearproof.reports.attack import write_attack

        write_attack(report, found, policy.name, facts)
    if json:
        given = {"policy": policy.name, "seed": effort.seed}
        print_json(as_json(found, written, exact) | given)
    else:
        view.show(found, facts)
