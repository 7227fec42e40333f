"""`wearproof frontier`."""

from fractions import Fraction
from pathlib import Path
from typing import Annotated

import typer

import adversary
from adversary import Frontier, Outcome
from wearproof.commands import attack_flags as more
from wearproof.commands import policy_flags as flags
from wearproof.commands.attack_flags import json_number
from wearproof.plugins import GUARDS, guard_named
from wearproof.views.terminal import notify, print_json, print_table, say

EPSILONS = tuple(map(Fraction, ("1/20", "1/10", "1/4", "1/2", "1", "2")))


def frontier(
    *,
    horizon: more.Horizon,
    rho: more.Rho,
    wear_min: more.WearMin,
    wear_max: more.WearMax,
    reward_max: more.RewardMax,
    rate_min: more.RateMin = None,
    rate_max: more.RateMax = None,
    epsilon: Annotated[
        list[Fraction] | None, flags.number_option("Repeat for several. [default: 1/20 to 2]")
    ] = None,
    guard: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help=f"Any of {', '.join(GUARDS)}. [default: all that apply]"),
    ] = None,
    benchmark: more.Benchmark = more.Optimum.RETIRING,
    mu1: flags.Mu1 = None,
    eta: flags.Eta = None,
    mu_max: flags.MuMax = None,
    window: flags.Window = None,
    seconds: more.Seconds = None,
    evaluations: more.Evaluations = None,
    seed: flags.Seed = 0,
    jobs: more.Jobs = 1,
    scheduler: flags.Scheduler = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The plot: a .png, .svg or .pdf.")
    ] = None,
    exact: flags.Exact = False,
    json: flags.Json = False,
) -> None:
    """Find the worst ratio of OPT to Algorithm 2, for each guard and epsilon."""
    problem = more.problem_from(horizon, rho, wear_min, wear_max, reward_max, rate_min, rate_max)
    more.check_output(out, ".png", ".svg", ".pdf")
    found = adversary.frontier(
        problem,
        flags.settings_from(mu1, eta, mu_max, window, None, "sound"),
        epsilons=epsilon or EPSILONS,
        guards=list(map(guard_named, guard)) if guard else None,
        retiring=benchmark is more.Optimum.RETIRING,
        seconds=more.search_seconds(seconds, plots=out is not None),
        evaluations=evaluations,
        seed=seed,
        jobs=jobs,
        scheduler=scheduler,
    )
    if found.interrupted:
        notify("Interrupted: these are the worst found so far.")
    if out:
        from wearproof.reports.attack import frontier_figure
        from wearproof.reports.figures import save

        save(frontier_figure(found, benchmark), out)
    if json:
        print_json({"benchmark": benchmark} | _as_json(found, exact))
    else:
        say(f"The worst {benchmark} OPT / ALG found over {horizon} rounds, replayed exactly:")
        _show(found)


def _as_json(found: Frontier, exact: bool) -> dict[str, object]:
    def point(epsilon: Fraction, outcome: Outcome) -> dict[str, object]:
        return {"epsilon": json_number(epsilon, exact), "ratio": json_number(outcome.ratio, exact)}

    return {
        "guards": {name: [point(*p) for p in row.items()] for name, row in found.worst.items()},
        "robust": json_number(found.robust.ratio, exact),
        "interrupted": found.interrupted,
    }


def _show(found: Frontier) -> None:
    def ratio(outcome: Outcome | None) -> str:
        if outcome is None or not outcome.benchmark:
            return "none"
        if outcome.ratio is None:
            return "infinite"
        return format(float(outcome.ratio), ".3f" if outcome.ratio < 1000 else ".3g")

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
