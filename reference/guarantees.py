"""The bounds of Lemma 1 and Theorems 1 and 2, as printed.

`log` stands for ln T. To decide a bound exactly, pass one side of `numbers.log_between`.
"""

from reference.model import Bounds, Problem
from reference.numbers import Number
from reference.requests import Action
from reference.settings import Parameters
from reference.updates import gradient


def stopping_cost(bounds: Bounds, pace: Number) -> Number:
    """C_1."""
    return bounds.reward_max * bounds.wear_max / pace


def rolling_constant(bounds: Bounds) -> Number:
    """C hat: in round t > 1 the rolling average moves by at most C hat / t."""
    return bounds.reward_max / bounds.wear_min * (1 + bounds.wear_max / bounds.wear_min)


def printed_lemma_1(
    diameter: Number, steepest: Number, eta: Number, horizon: int, path: Number
) -> Number:
    """`path` is the comparators' total movement; the paper's P adds one to it."""
    return 5 * diameter * diameter / (2 * eta) * (path + 1) + eta * horizon * steepest**2 / 2


def printed_ratio(bounds: Bounds, pace: Number) -> Number:
    """alpha, for rho above wear_min."""
    return (bounds.wear_max - bounds.wear_min) / (pace - bounds.wear_min)


def printed_bound(problem: Problem, parameters: Parameters, log: Number, ratio: Number) -> Number:
    """The right side of Theorem 2, and at `ratio` 1 that of Theorem 1."""
    _, eta, mu_max, _ = parameters
    bounds, pace = problem.bounds, problem.pace
    c2 = 5 * mu_max * mu_max * rolling_constant(bounds) / 2
    c3 = (pace + bounds.wear_max) ** 2 / 2
    return stopping_cost(bounds, pace) + ratio * (c2 * (log + 1) / eta + c3 * eta * problem.horizon)


def round_cover(ratio: Number, pace: Number, multiplier: Number, played: Action) -> Number:
    """Theorem 2's per-round inequality: no action on offer earns more than this."""
    return ratio * (played.reward + multiplier * gradient(pace, played))
