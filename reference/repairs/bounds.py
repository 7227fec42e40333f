"""The bounds of Lemma 1 and Theorems 1 and 2, repaired."""

from reference.guarantees import printed_ratio, rolling_constant, stopping_cost
from reference.model import Bounds
from reference.numbers import Number, absolute, maximum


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
