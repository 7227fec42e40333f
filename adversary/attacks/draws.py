"""Expectations: over a policy's coins, or over requests from a distribution."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from statistics import mean, stdev

from adversary.attacks.result import CONFIDENCE, Estimate, Outcome, ratio
from adversary.attacks.target import Target
from reference import Instance


def over_coins(target: Target, instance: Instance, seeds: Sequence[int]) -> Iterator[Outcome]:
    """The instance, played exactly with each seed. OPT does not depend on the coins."""
    known: Fraction | None = None
    for seed in seeds:
        reseeded = replace(target, settings=replace(target.settings, seed=seed))
        outcome = reseeded.replay(instance, "phases", optimum=known, twice=seed == seeds[0])
        known = outcome.benchmark
        yield outcome


def measure(target: Target, outcomes: Iterator[Outcome]) -> tuple[Estimate, Outcome]:
    """The means over the draws with Student's interval, and the first draw as a sample."""
    first = next(outcomes)
    benchmarks, rewards = [first.benchmark], [first.reward]
    for outcome in outcomes:
        benchmarks.append(outcome.benchmark)
        rewards.append(outcome.reward)
    benchmark, reward = mean(benchmarks), mean(rewards)
    if target.goal == "ratio":
        low, high = _interval(rewards)
        value = ratio(benchmark, reward)
        interval = float(ratio(benchmark, high)), float(ratio(benchmark, low))
    else:
        values = [b - target.factor * r for b, r in zip(benchmarks, rewards, strict=True)]
        value, interval = mean(values), _interval(values)
    alike = len(set(zip(benchmarks, rewards, strict=True))) == 1
    seed = target.settings.seed
    return Estimate(len(rewards), seed, benchmark, reward, value, interval, alike), first


def _interval(sample: Sequence[Fraction]) -> tuple[float, float]:
    from scipy.special import stdtrit

    quantile = float(stdtrit(len(sample) - 1, (1 + CONFIDENCE) / 2))
    reach = quantile * stdev(map(float, sample)) / math.sqrt(len(sample))
    return float(mean(sample)) - reach, float(mean(sample)) + reach
