"""Flags that several commands share."""

from fractions import Fraction
from typing import Annotated, Any

import typer

from reference import POLICIES, InputError, Settings
from reference.numbers import parse_number
from wearproof.plugins import GUARDS, guard_named


def _number(text: str | Fraction) -> Fraction:
    try:
        return parse_number(str(text))
    except InputError as error:
        raise typer.BadParameter(str(error)) from None


def number_option(about: str, *names: str) -> Any:
    """A flag that takes 3, 0.25 or 7/3, read exactly."""
    return typer.Option(*names, parser=_number, metavar="NUMBER", help=about)


PolicyName = Annotated[
    str, typer.Option(metavar="NAME", help=f"{', '.join(POLICIES)}, or your own as module:name.")
]
Mu1 = Annotated[
    Fraction | None, number_option("The first multiplier, in reward per wear. [default: mu-max/2]")
]
Eta = Annotated[Fraction | None, number_option("The step size. [default: sqrt(ln T / T)]")]
MuMax = Annotated[Fraction | None, number_option("The multiplier's cap. [default: reward_max/rho]")]
Window = Annotated[
    int | None, typer.Option(metavar="ROUNDS", help="The rolling average's span. [default: all]")
]
Epsilon = Annotated[
    Fraction | None,
    number_option("Algorithm 2 earns at least 1/(1+epsilon) of the advice. [default: 1/10]"),
]
GuardName = Annotated[
    str, typer.Option(metavar="NAME", help=f"Algorithm 2's guard: {', '.join(GUARDS)}.")
]
Bisection = Annotated[
    bool, typer.Option("--bisection", help="Solve line 5 by the paper's bisection, not exactly.")
]
Exact = Annotated[bool, typer.Option("--exact", help="Work and answer in rationals.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
Seed = Annotated[int, typer.Option(min=0, metavar="N", help="The same seed gives the same result.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Work on this Dask cluster.")
]


def settings_from(
    mu1: Fraction | None,
    eta: Fraction | None,
    mu_max: Fraction | None,
    window: int | None,
    epsilon: Fraction | None,
    guard: str,
    bisection: bool = False,
) -> Settings:
    return Settings(
        mu1=mu1,
        eta=eta,
        mu_max=mu_max,
        window=window,
        epsilon=Settings.epsilon if epsilon is None else epsilon,
        guard=guard_named(guard),
        bisection=bisection,
    )
