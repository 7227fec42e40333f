"""Flags that several commands share."""

from dataclasses import replace
from fractions import Fraction
from typing import Annotated, Any, NamedTuple

import typer

from reference import POLICIES, InputError, PolicyFactory, Settings
from reference.numbers import parse_number
from wearproof.commands.groups import FlagGroup
from wearproof.plugins import DEFAULT_ADVISER, DEFAULT_ROB, GUARDS, guard_named, policy_named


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
    str,
    typer.Option(
        metavar="NAME",
        help=f"Algorithm 2's guard: {', '.join(GUARDS)}, or your own as module:name.",
    ),
]
Rob = Annotated[
    str,
    typer.Option(metavar="NAME", help="What augmented or hedged follows where it can."),
]
Adviser = Annotated[
    str, typer.Option(metavar="NAME", help="What augmented or hedged takes as its advice.")
]
Bisection = Annotated[
    bool, typer.Option("--bisection", help="Solve line 5 by the paper's bisection, not exactly.")
]
Exact = Annotated[bool, typer.Option("--exact", help="Work and answer in rationals.")]
Checks = Annotated[bool, typer.Option("--checks", help="List every check, with what it says.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
Seed = Annotated[int, typer.Option(min=0, metavar="N", help="The same seed gives the same result.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Work on this Dask cluster.")
]


class ChosenPolicy(NamedTuple):
    """A policy's code, and the names that it was chosen by."""

    factory: PolicyFactory
    name: str
    rob: str
    adviser: str

    @property
    def names(self) -> tuple[str, str, str]:
        return self.name, self.rob, self.adviser


def _policy(
    policy: PolicyName = "robust", rob: Rob = DEFAULT_ROB, adviser: Adviser = DEFAULT_ADVISER
) -> ChosenPolicy:
    return ChosenPolicy(policy_named(policy, rob=rob, adviser=adviser), policy, rob, adviser)


PolicyFlags = Annotated[ChosenPolicy, FlagGroup(_policy)]


def _learning(
    mu1: Mu1 = None, eta: Eta = None, mu_max: MuMax = None, window: Window = None
) -> Settings:
    return Settings(mu1=mu1, eta=eta, mu_max=mu_max, window=window)


LearningFlags = Annotated[Settings, FlagGroup(_learning)]


def _settings(
    learning: LearningFlags,
    epsilon: Epsilon = None,
    guard: GuardName = "sound",
    bisection: Bisection = False,
) -> Settings:
    return replace(
        learning,
        epsilon=Settings.epsilon if epsilon is None else epsilon,
        guard=guard_named(guard),
        bisection=bisection,
    )


SettingsFlags = Annotated[Settings, FlagGroup(_settings)]
