"""The bounds of Lemma 1 and Theorems 1 and 2, as printed and as repaired.

`log` stands for ln T. To decide a bound exactly, pass one side of `numbers.log_between`.
"""

from reference.model import Bounds, Problem
from reference.numbers import Number, absolute, maximum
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


def repaired_ratio(bounds: Bounds, pace: Number) -> Number:
    return maximum(printed_ratio(bounds, pace), 1)


def least_cap(bounds: Bounds, pace: Number, ratio: Number) -> Number:
    """The proofs compare with this multiplier, so mu_max must reach it."""
    return bounds.reward_max / (ratio * pace)


def repaired_bound(bounds: Bounds, pace: Number, ratio: Number, certificate: Number) -> Number:
    """What OPT - ratio * ALG cannot exceed."""
    return stopping_cost(bounds, pace) + ratio * certificate


def certificate(eta: Number, mu_max: Number, path: Number, squares: Number) -> Number:
    """K: a bound on sum g_t (mu_t - m) for every m in [0, mu_max].

    `path` is the rolling average's path length P, and `squares` is the sum of g_t^2.
    """
    return mu_max * mu_max / (2 * eta) + mu_max * path / eta + eta * squares / 2


def path_bound(bounds: Bounds, mu_max: Number, harmonic: Number) -> Number:
    """The most that P can be. `harmonic` is 1 + 1/2 + ... + 1/T, which is at most 1 + ln T."""
    return mu_max + rolling_constant(bounds) * harmonic


def dual_step(
    eta: Number,
    mu_max: Number,
    comparator: Number,
    before: Number,
    after: Number,
    slope: Number,
    drift: Number,
) -> tuple[Number, Number]:
    """The sides of `left <= right` for one update; `drift` is the rolling average's change."""
    was, now, step = before - comparator, after - comparator, eta * slope
    return 2 * step * was, was * was - now * now + step * step + 2 * mu_max * absolute(drift)


def round_cover(ratio: Number, pace: Number, multiplier: Number, played: Action) -> Number:
    """Theorem 2's per-round inequality: no action on offer earns more than this."""
    return ratio * (played.reward + multiplier * gradient(pace, played))
