"""Running a policy that we did not write."""

import sys
from fractions import Fraction

from adversary.play.coins import seeded
from adversary.play.legality import offence
from adversary.play.rationals import Rational, RationalSettings, for_numpy, recast
from reference import (
    Action,
    Curve,
    InputError,
    Instance,
    Menu,
    Number,
    Player,
    Policy,
    PolicyFactory,
    Problem,
    Request,
    Settings,
    Step,
    Trace,
)
from reference.numbers import exact, exceeds


class IllegalActionError(InputError):
    """The policy played an action that is not on offer, or that it cannot afford."""


class ExactBooks(Player):
    """A player whose books stay in rationals, even if its policy works a wear out in floats."""

    def play(self, request: Request, advice: Number | None = None) -> Step:
        remaining, earned = self.remaining, self.earned
        step = super().play(request, advice)
        rounded = isinstance(step.wear, float) or isinstance(step.reward, float)
        if rounded and isinstance(remaining, Fraction) and isinstance(request, Menu):
            wear, reward = _meant(request, remaining, step.action)
            self.remaining, self.earned = remaining - wear, earned + reward
            return Step(step.multiplier, wear, reward, self.remaining, self.earned, step.note)
        return step


class Referee(ExactBooks):
    """A player that raises `IllegalActionError` when its policy breaks the rules."""

    round = 0

    def play(self, request: Request, advice: Number | None = None) -> Step:
        self.round += 1
        remaining = self.remaining
        step = super().play(request, advice)
        if reason := offence(request, self.problem.bounds, remaining, step.action):
            raise IllegalActionError(f"round {self.round}: {reason}")
        return step


def run_policy(
    instance: Instance,
    policy: PolicyFactory,
    settings: Settings | None = None,
    *,
    refereed: bool = False,
) -> Trace:
    """`reference.run` for anyone's policy.

    `settings.seed` also fixes the global generators. In an exact run the policy may call NumPy and
    `math`, which answer in floats; the books stay exact. If `refereed`, an illegal action raises.
    """
    settings = (settings or Settings()).filled(instance.problem)
    player = Referee if refereed else ExactBooks
    try:
        trace = _run(player, instance, policy, settings)
    except (TypeError, AttributeError):  # how NumPy refuses a Fraction
        if not instance.is_exact or "numpy" not in sys.modules:
            raise
    else:
        return trace
    twin, twin_settings = for_numpy(instance, settings)
    trace = _run(player, twin, policy, twin_settings)
    return Trace(instance, trace.policy, settings, recast(trace.steps, Fraction))


def built(policy: PolicyFactory, problem: Problem, settings: Settings) -> Policy:
    """A fresh policy to look at, with the care that `run_policy` takes over coins and NumPy."""
    with seeded(settings.seed):
        try:
            return policy(problem, settings)
        except (TypeError, AttributeError):
            return policy(recast(problem, Rational), RationalSettings(**vars(settings)))


def _run(
    kind: type[Player], instance: Instance, policy: PolicyFactory, settings: Settings
) -> Trace:
    problem = instance.problem
    with seeded(settings.seed):
        player = kind(problem, policy(problem, settings))
        steps = tuple(map(player.play, instance.requests, instance.advice_by_round))
    return Trace(instance, type(player.policy), settings, steps)


def _meant(request: Menu, remaining: Fraction, action: Action) -> Action:
    """The exact action that a rounded one stands for. One that stands for none is left alone."""
    candidates = list(request.points)
    if isinstance(request, Curve) and candidates[0].wear < action.wear < candidates[-1].wear:
        wear = min(exact(action.wear), remaining)
        candidates += request.affordable(wear)[-1:]
    for candidate in candidates:
        close = not any(
            exceeds(a, b) or exceeds(b, a) or a != a for a, b in zip(action, candidate, strict=True)
        )
        if close and candidate.wear <= remaining:
            return candidate
    return action
