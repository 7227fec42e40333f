"""`wearproof frontier`."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Annotated

import typer

import adversary
from wearproof.commands import attack_flags as more
from wearproof.commands import policy_flags as flags
from wearproof.plugins import GUARDS, blaming, guard_named, policy_named
from wearproof.views import frontier as view
from wearproof.views.terminal import notify, print_json

EPSILONS = tuple(map(Fraction, ("1/20", "1/10", "1/4", "1/2", "1", "2")))


def frontier(
    *,
    problem: more.ProblemFlags,
    epsilon: Annotated[
        list[Fraction] | None, flags.number_option("Repeat for several. [default: 1/20 to 2]")
    ] = None,
    guard: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help=f"Any of {', '.join(GUARDS)}, or module:name. [default: all of ours that apply]",
        ),
    ] = None,
    policy: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="Attack this policy too, or your own as module:name. "
            "hedged brings the proved curve, and concave requests by default.",
        ),
    ] = None,
    requests: more.Requests = None,
    benchmark: more.Benchmark = more.Optimum.RETIRING,
    settings: flags.LearningFlags,
    effort: more.EffortFlags,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The plot: a .png, .svg or .pdf.")
    ] = None,
    exact: flags.Exact = False,
    json: flags.Json = False,
) -> None:
    """Find the worst OPT / ALG at each epsilon, for Algorithm 2 with each guard and for others."""
    more.check_output(out, ".png", ".svg", ".pdf")
    guards, policies = guard or [], policy or []
    with blaming(*guards, *policies):
        found = adversary.frontier(
            problem,
            replace(settings, seed=effort.seed),
            epsilons=epsilon or EPSILONS,
            guards=[guard_named(name) for name in guards] or None,
            policies={name: policy_named(name) for name in policies} or None,
            requests=requests.value if requests else None,
            retiring=benchmark is more.Optimum.RETIRING,
            seconds=effort.search_seconds(plots=out is not None),
            evaluations=effort.evaluations,
            seed=effort.seed,
            jobs=effort.jobs,
            scheduler=effort.scheduler,
        )
    if found.interrupted:
        notify("Interrupted: these are the worst found so far.")
    if out:
        from wearproof.reports.figures import save
        from wearproof.reports.frontier import frontier_figure

        save(frontier_figure(found, benchmark), out)
    if json:
        print_json(view.as_json(found, benchmark, exact))
    else:
        view.show(found, benchmark)
