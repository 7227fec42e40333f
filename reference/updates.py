"""How Algorithm 1 and its baselines move the multiplier."""

import math

from reference.model import Problem
from reference.numbers import Number, clip
from reference.requests import Action


def rolling_average(reward: Number, wear: Number) -> Number:
    """mu hat, (8): all reward so far over all wear so far."""
    return reward / wear


def gradient(pace: Number, action: Action) -> Number:
    """g, (9)."""
    return pace - action.wear


def descend(point: Number, eta: Number, slope: Number, low: Number, high: Number) -> Number:
    """One step of projected gradient descent."""
    return clip(point - eta * slope, low, high)


def correct(
    correction: Number, eta: Number, slope: Number, rolling: Number, mu_max: Number
) -> Number:
    """phi, (10). Its range keeps `rolling + correction` within [0, mu_max]."""
    return descend(correction, eta, slope, -rolling, mu_max - rolling)


def corollary_step(horizon: int) -> float:
    """The corollaries' eta = sqrt(ln T / T). At T = 1 that is 0, so T = 2 stands in."""
    horizon = max(horizon, 2)
    return math.sqrt(math.log(horizon) / horizon)


def unit_free_step(problem: Problem, mu1: Number) -> float:
    """The corollaries' eta, in the problem's own units. The factor 0.3 is empirical."""
    return 0.3 * corollary_step(problem.horizon) * float(mu1 / problem.pace)
