"""`wearproof frontier`."""

from fractions import Fraction
from pathlib import Path
from typing import Annotated

import typer

import adversary
from wearproof.commands import attack_flags as more
from wearproof.commands import policy_flags as flags
from wearproof.plugins import GUARDS, guard_named
from wearproof.views import frontier as view
from wearproof.views.terminal import notify, print_json, say

EPSILONS = tuple(map(Fraction, ("1/20", "1/10", "1/4", "1/2", "1", "2")))


def frontier(
    *,
    problem: more.ProblemFlags,
    epsilon: Annotated[
        list[Fraction] | None, flags.number_option("Repeat for several. [default: 1/20 to 2]")
    ] = None,
    guard: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help=f"Any of {', '.join(GUARDS)}. [default: all that apply]"),
    ] = None,
    benchmark: more.Benchmark = more.Optimum.RETIRING,
    settings: flags.LearningFlags,
    effort: more.EffortFlags,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The plot: a .png, .svg or .pdf.")
    ] = None,
    exact: flags.Exact = False,
    json: flags.Json = False,
) -> None:
    """Find the worst ratio of OPT to Algorithm 2, for each guard and epsilon."""
    more.check_output(out, ".png", ".svg", ".pdf")
    found = adversary.frontier(
        problem,
        settings,
        epsilons=epsilon or EPSILONS,
        guards=list(map(guard_named, guard)) if guard else None,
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
        from wearproof.reports.attack import frontier_figure
        from wearproof.reports.figures import save

        save(frontier_figure(found, benchmark), out)
    if json:
        print_json({"benchmark": benchmark} | view.as_json(found, exact))
    else:
        say(
            f"The worst {benchmark} OPT / ALG found over {problem.horizon} rounds, replayed exactly:"
        )
        view.show(found)
