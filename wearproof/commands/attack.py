"""`wearproof attack`."""

from enum import StrEnum
from fractions import Fraction
from pathlib import Path
from typing import Annotated

import typer

import adversary
from adversary import Attack, Outcome
from proofs_check.witness import Witness
from wearproof.commands import attack_flags as more
from wearproof.commands import policy_flags as flags
from wearproof.commands.attack_flags import json_number
from wearproof.files.writing import write_witness
from wearproof.plugins import blaming, policy_named
from wearproof.views.attack import decimal, facts, rounds_on_offer
from wearproof.views.terminal import notify, print_json, print_table, say

SHOWN_ROUNDS = 8
LONG = 100_000


class Goal(StrEnum):
    GAP = "gap"
    CONSISTENCY = "consistency"


def attack(
    *,
    policy: flags.PolicyName = "robust",
    goal: Annotated[
        Goal, typer.Option(help="Raise OPT - factor*ALG, or ADV - (1+epsilon)*ALG.")
    ] = Goal.GAP,
    factor: Annotated[Fraction | None, flags.number_option("C, for a gap. [default: 1]")] = None,
    benchmark: more.Benchmark = more.Optimum.RETIRING,
    horizon: more.Horizon,
    rho: more.Rho,
    wear_min: more.WearMin,
    wear_max: more.WearMax,
    reward_max: more.RewardMax,
    rate_min: more.RateMin = None,
    rate_max: more.RateMax = None,
    mu1: flags.Mu1 = None,
    eta: flags.Eta = None,
    mu_max: flags.MuMax = None,
    window: flags.Window = None,
    epsilon: flags.Epsilon = None,
    guard: flags.GuardName = "sound",
    bisection: flags.Bisection = False,
    bound: Annotated[
        bool, typer.Option(help="For a short horizon, solve for an upper bound; or search wider.")
    ] = True,
    seconds: more.Seconds = None,
    evaluations: more.Evaluations = None,
    seed: flags.Seed = 0,
    jobs: more.Jobs = 1,
    scheduler: flags.Scheduler = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The worst case; the smallest goes beside it."),
    ] = None,
    report: Annotated[Path | None, typer.Option(metavar="FILE", help="An HTML page.")] = None,
    exact: flags.Exact = False,
    json: flags.Json = False,
) -> None:
    """Build a policy's worst requests, and replay them exactly. Ctrl-C keeps the best so far."""
    settings = flags.settings_from(mu1, eta, mu_max, window, epsilon, guard, bisection)
    problem = more.problem_from(horizon, rho, wear_min, wear_max, reward_max, rate_min, rate_max)
    factory = policy_named(policy)
    paths = [out, out.parent / f"{out.stem}.smallest.json"] if out else []
    more.check_output(report, ".html", ".htm")
    for path in paths:
        more.check_output(path)
    if horizon > LONG:
        notify("An exact replay takes about 10 s per 100,000 rounds, whatever --seconds is.")
    with blaming(policy):
        found = adversary.attack(
            factory,
            problem,
            settings,
            goal=goal.value,
            factor=factor,
            retiring=benchmark is more.Optimum.RETIRING,
            bound=bound,
            seconds=more.search_seconds(seconds, plots=report is not None),
            evaluations=evaluations,
            seed=seed,
            jobs=jobs,
            scheduler=scheduler,
        )
    if found.interrupted:
        notify("Interrupted: this is the best found so far.")
    for path, outcome in zip(paths, (found.worst, found.smallest), strict=False):
        if outcome:
            write_witness(_witness(found, outcome, policy, path.stem), path)
        else:
            path.unlink(missing_ok=True)  # an earlier run's would pass for this one's
    told = facts(found, policy, paths if found.smallest else paths[:1])
    if report:
        from wearproof.reports.attack import write_attack

        write_attack(report, found, policy, told)
    if json:
        print_json(_as_json(found, paths, exact) | {"policy": policy, "seed": seed})
    else:
        _show(found, told)


def _witness(found: Attack, outcome: Outcome, policy: str, name: str) -> Witness:
    data = {"value": outcome.value}
    if found.goal == "gap":
        data |= {"factor": found.factor, "retiring": Fraction(found.benchmark == "retiring")}
    return Witness(
        claim=found.goal,
        name=name,
        note=f"{found.objective} is {decimal(outcome.value)}.",
        instance=outcome.instance,
        policy=policy,
        settings=outcome.trace.settings,
        data={key: (number,) for key, number in data.items()},
    )


def _as_json(found: Attack, paths: list[Path], exact: bool) -> dict[str, object]:
    def case(outcome: Outcome, files: list[Path]) -> dict[str, object]:
        return {
            "value": json_number(outcome.value, exact),
            "benchmark_reward": json_number(outcome.benchmark, exact),
            "reward": json_number(outcome.reward, exact),
            "ratio": json_number(outcome.ratio, exact),
            "horizon": outcome.instance.problem.horizon,
            "method": outcome.method,
            "file": str(files[0]) if files else None,
        }

    bound = found.bound
    return case(found.worst, paths) | {
        "upper_bound": json_number(found.upper_bound, exact),
        "bound": bound
        and {
            "value": json_number(bound.value, exact),
            "requests": bound.requests,
            "wears": [json_number(wear, exact) for wear in bound.wears],
            "closed": bound.closed,
        },
        "smallest": found.smallest and case(found.smallest, paths[1:]),
        "goal": found.goal,
        "benchmark": found.benchmark,
        "factor": json_number(found.factor, exact),
        "interrupted": found.interrupted,
    }


def _show(found: Attack, told: dict[str, str]) -> None:
    for label, text in told.items():
        say(f"{label}: {text}", wrap=not label.startswith("Replay"))
    if found.smallest:
        header, rows = rounds_on_offer(found.smallest.trace, SHOWN_ROUNDS)
        say("\nThe smallest case, with each request's points as (wear, reward):")
        print_table(header, rows, align="rl" + "r" * (len(header) - 2))
