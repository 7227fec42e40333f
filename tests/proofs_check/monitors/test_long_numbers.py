"""(13) makes multipliers of thousands of digits, and the checks must not work on two at once."""

import math
from fractions import Fraction

from proofs_check import monitor
from proofs_check.monitors.watch import in_order
from reference import AverageOfRatios, Curve, Instance, run


def test_the_order_is_exact_where_floats_tie_or_overflow():
    values = [-(10**400), Fraction(1, 3), Fraction(1, 3) + Fraction(1, 10**50), 10**400, 10**401]
    assert sorted(values[2:] + values[:2], key=in_order) == values


def test_long_multipliers_cost_few_long_divisors(monkeypatch):
    requests = [Curve([(1, 1), (Fraction(10_007 + 2 * t, 5000), 900)]) for t in range(200)]
    trace, long_pairs, gcd = run(Instance(requests, 500), AverageOfRatios), [], math.gcd

    def counting(a, b):
        long_pairs.append(min(abs(a), abs(b)).bit_length() > 300)
        return gcd(a, b)

    assert trace.steps[-1].multiplier.denominator.bit_length() > 1000
    monkeypatch.setattr(math, "gcd", counting)
    assert not monitor(trace).violations
    assert long_pairs and sum(long_pairs) < 10
