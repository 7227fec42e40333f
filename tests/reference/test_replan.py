import math
from fractions import Fraction as F
from itertools import pairwise
from random import Random

import pytest

from proofs_check import monitor
from reference import Action, Curve, Instance, Menu, Replan, Settings, optimum, run
from reference.repairs import replan


def random_curves(seed, rounds):
    random, curves = Random(seed), []
    for number in range(rounds):
        points, scale = [(F(1), F(random.randint(0, 3)))], 1 + number // 10 % 4
        for slope in sorted(random.sample(range(1, 400), 3), reverse=True):
            width = F(random.randint(1, 9), 4)
            points.append((points[-1][0] + width, points[-1][1] + scale * slope * width))
        curves.append(Curve(points))
    return curves


def price_by_definition(curves, spare, rounds_after):
    """With no bands and no running sums."""
    weights = [sum(1 / span for span in replan.SPANS if age < span) for age in range(len(curves))]
    past = [(w / sum(weights), c.points) for w, c in zip(weights, reversed(curves), strict=True)]
    segments = [
        (
            float((right.reward - left.reward) / (right.wear - left.wear)),
            right.wear - left.wear,
            w,
            age,
        )
        for age, (w, points) in enumerate(past)
        for left, right in pairwise(points)
    ]
    wear, reward = 1, sum(w * points[0].reward for w, points in past)
    pacing, break_even = 0, reward
    for slope, width, w, age in sorted(segments, reverse=True):
        wear, reward = wear + w * width, reward + w * width * slope
        break_even = max(break_even, reward / wear)
        spare -= width * (rounds_after * w + (age == 0))
        pacing = pacing or (slope if spare < 0 else 0)
    return min(pacing, replan.MARKUP * break_even)


@pytest.mark.parametrize("budget", [85, 160, 400])
def test_the_price_is_within_a_band_of_its_definition(budget, monkeypatch):
    monkeypatch.setattr(replan, "SPANS", (2, 8, 32))  # so that the oldest rounds are forgotten
    curves = random_curves(budget, 80)
    trace, remaining = run(Instance(curves, budget), Replan), budget
    for number, step in enumerate(trace.steps[:-1], 1):
        if step.wear:
            spare = float(remaining) - (81 - number)
            expected = price_by_definition(curves[:number], max(spare, 0), 80 - number)
            assert step.multiplier == pytest.approx(expected, rel=replan.BAND - 1)
        remaining = step.remaining


def test_it_is_exact_in_fractions_and_reads_neither_settings_nor_units():
    instance = Instance(random_curves(0, 60), 150)
    trace = run(instance, Replan)
    assert {type(x) for step in trace.steps for x in step[:5]} == {F}
    assert monitor(trace).violations == ()
    assert run(instance, Replan, Settings(mu1=7, eta=99, mu_max=8)).steps == trace.steps
    scaled = [Curve((1e-5 * w, 3e7 * r) for w, r in c.points) for c in instance.requests]
    assert run(Instance(scaled, 150e-5), Replan).reward == pytest.approx(3e7 * trace.reward)


@pytest.mark.parametrize("kind", [Menu, Curve])
@pytest.mark.parametrize("budget", [200, 260, 500, 2000])
def test_it_nears_the_optimum_when_the_request_repeats(kind, budget):
    instance = Instance([kind([(1, 4), (2, 9), (5, 12)])] * 200, budget)
    assert run(instance, Replan).reward >= 0.99 * optimum(instance).full_horizon


def test_it_retires_when_staying_alive_is_not_worth_its_wear():
    instance = Instance([Curve([(1, 0), (2, 1)])] * 100, 110)
    best = optimum(instance)
    assert (best.full_horizon, best.retiring) == (10, 55)
    assert run(instance, Replan).reward == 55


def test_it_plays_a_plug_in_request_and_one_with_nothing_to_gain():
    class Root:
        def respond(self, multiplier, remaining):
            extra = min(remaining - 1, 4, 1 / (2 * multiplier) ** 2 if multiplier else 4)
            return Action(1 + extra, 1 + math.sqrt(extra))

    bounds = Instance([Menu([(1, 1), (1.25, 1.5), (5, 3)])], 5).problem.bounds._replace(rate_max=2)
    assert run(Instance([Root()] * 10, 12.5, bounds=bounds), Replan).reward == pytest.approx(
        15, 1e-2
    )
    assert run(Instance([Menu([(1, 0), (2, 0)])] * 5, 9), Replan).wear == 5
