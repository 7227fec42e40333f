"""Playing a plan of phases against a policy, and what came of it."""

import math
import sys
from dataclasses import dataclass
from fractions import Fraction

from adversary.lower_bounds.phases import Phase, idling
from adversary.play.coins import seeded
from adversary.play.rationals import Rational, RationalSettings, recast
from adversary.play.referee import Referee
from reference import (
    Advice,
    Curve,
    Instance,
    Menu,
    Number,
    PolicyFactory,
    Problem,
    Settings,
    Step,
    Trace,
    optimum,
    run,
)
from reference.model import distinct
from reference.numbers import MAX_DIGITS, MAX_EXPONENT, exact


@dataclass(frozen=True)
class Duel:
    """The requests that an adversary chose against a policy, and how the policy fared.

    Either `inconsistent` is true, or `ratio` is at least `assured`. All of it is exact.
    """

    trace: Trace  # the policy's run; `trace.instance` holds the requests and the advice
    optimum: Number  # the full-horizon one; the retiring optimum is no less
    advice_reward: Number  # of the instance's multipliers, on a budget of their own
    bound: Number  # the ratio that no policy can beat; `math.inf` if none is bounded
    margin: Number

    @property
    def inconsistent(self) -> bool:
        """Whether (1 + epsilon)*ALG is less than the advice's reward."""
        return (1 + self.trace.settings.epsilon) * self.trace.reward < self.advice_reward

    @property
    def ratio(self) -> Number:
        """OPT / ALG, or `math.inf` if the policy earned nothing."""
        return self.optimum / self.trace.reward if self.trace.reward else math.inf

    @property
    def assured(self) -> Number:
        """(1 - margin)*bound, or 1/margin if the bound is infinite."""
        return 1 / self.margin if self.bound == math.inf else (1 - self.margin) * self.bound

    @property
    def fits_a_file(self) -> bool:
        """Whether the rewards and the advice are within the limits on a file's numbers."""
        instance = self.trace.instance
        menus = (menu for _, menu in distinct(instance.requests) if isinstance(menu, Menu))
        numbers = {number for menu in menus for number in menu.points[-1]}
        return all(map(_readable, numbers.union(instance.advice or ())))


def _readable(number: Number) -> bool:
    size = exact(number)
    if max(size.numerator, size.denominator) > 10**MAX_DIGITS:
        return False
    return size == 0 or Fraction(1, 10**MAX_EXPONENT) <= size <= 10**MAX_EXPONENT


def duel(
    policy: PolicyFactory,
    problem: Problem,
    settings: Settings,
    plan: list[Phase],
    bound: Number,
    margin: Number,
    shape: type[Menu] = Curve,
) -> Duel:
    """Offer the plan's phases until one stops the adversary, and then idling alone.

    If `shape` is `Menu`, only the two ends of each line are on offer.
    """
    try:
        trace = _play(policy, problem, settings, plan, shape, Fraction)
    except (TypeError, AttributeError):  # how NumPy refuses a Fraction
        if "numpy" not in sys.modules:
            raise
        trace = _play(policy, problem, settings, plan, shape, Rational)
    best = optimum(trace.instance).full_horizon
    return Duel(trace, best, run(trace.instance, Advice).reward, bound, margin)


def _play(
    policy: PolicyFactory,
    problem: Problem,
    settings: Settings,
    plan: list[Phase],
    shape: type[Menu],
    kind: type[Fraction],
) -> Trace:
    """The policy sees every number as a `kind`."""
    requests: list[Menu] = []
    advice: list[Number] = []
    steps: list[Step] = []

    def offer(phase: Phase) -> Number:
        """Play the phase, and return what the policy gained in it."""
        before = player.earned
        if phase.rounds:
            request = shape(phase.corners(problem.bounds.wear_min))
            requests.extend([request] * phase.rounds)
            advice.extend([phase.advice()] * phase.rounds)
            seen = request.convert(lambda number: recast(number, kind)), recast(advice[-1], kind)
            steps.extend(player.play(*seen) for _ in range(phase.rounds))
        return player.earned - before

    with seeded(settings.seed):
        known = recast(problem, kind)
        told = RationalSettings(**vars(settings)) if kind is Rational else settings
        player = Referee(known, policy(known, told))
        for phase in plan:
            if phase.stops(offer(phase)):
                break
        offer(idling(problem.horizon - len(steps), Fraction(0)))
    instance = Instance(requests, problem.budget, bounds=problem.bounds, advice=advice)
    return Trace(instance, type(player.policy), settings, recast(tuple(steps), Fraction))
