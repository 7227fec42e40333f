"""Playing a scenario against the policy, in floats."""

import math
import time
from collections.abc import Iterator, Sequence
from itertools import chain, cycle
from statistics import fmean
from typing import NamedTuple

from adversary.attacks.greedy_optimum import greedy_optimum
from adversary.attacks.phases.black_box import Answers, BlackBox
from adversary.attacks.phases.distributions import MOST_REQUESTS, sample, weights
from adversary.attacks.phases.offers import Rounds, offer_wear
from adversary.attacks.phases.scenario import Phase, Scenario
from adversary.attacks.request_space import RequestSpace
from adversary.attacks.target import Target
from adversary.play.coins import seeded
from reference import Menu


class Trial(NamedTuple):
    """A scenario, with what it came to offer and what that earned."""

    scenario: Scenario
    benchmark: float
    reward: float
    remaining: float  # of the policy's budget, at the end
    lengths: tuple[int, ...]  # of the phases that were reached, the first time through
    requests: list[Menu]
    advice: list[float]


class OutOfTimeError(Exception):
    """The deadline passed in the middle of a scenario."""


def evaluate(
    target: Target,
    scenario: Scenario,
    coins: Sequence[int] = (),
    deadline: float = math.inf,
    answers: Answers | None = None,
) -> Trial:
    """With `coins`, the requests are fixed first and the rewards are means over those seeds."""
    if target.goal == "regret":
        return _as_distribution(target, scenario, coins, deadline)
    space = RequestSpace(target)
    requests: list[Menu] = []
    advice: list[float] = []
    lengths = []
    seed = target.settings.seed if scenario.probed is None else scenario.probed
    with seeded(seed):
        box = BlackBox(target, seed, answers)
        for phase, following in _in_order(scenario):
            rounds = Rounds(space, phase, box, oblivious=bool(coins))
            left = target.problem.horizon - len(requests)
            played = _play_phase(space, box, rounds, phase, following, left, deadline)
            requests += played
            advice += [rounds.advice] * len(played)
            lengths.append(len(played))
            if len(played) == left:
                break
    if coins:
        benchmark, reward = _mean_rewards(target, requests, advice, coins, deadline)
    else:
        benchmark, reward = _benchmark(target, requests, [box]), box.earned
    reached = tuple(lengths[: len(scenario.phases)])
    return Trial(scenario, benchmark, reward, box.remaining, reached, requests, advice)


def on_other_coins(target: Target, trial: Trial, coins: Sequence[int]) -> Trial:
    """The same requests, or the same distribution, judged by other draws."""
    if target.goal == "regret":
        return _as_distribution(target, trial.scenario, coins, math.inf)
    benchmark, reward = _mean_rewards(target, trial.requests, trial.advice, coins, math.inf)
    return trial._replace(benchmark=benchmark, reward=reward)


def _as_distribution(
    target: Target, scenario: Scenario, coins: Sequence[int], deadline: float
) -> Trial:
    scenario = Scenario(scenario.phases[:MOST_REQUESTS])
    counts = weights(target, scenario)
    rewards = []
    for seed in coins:
        drawn = sample(list(counts), list(counts.values()), target.problem.horizon, seed)
        requests, advice = zip(*drawn, strict=True)
        rewards.append(_mean_rewards(target, requests, advice, [seed], deadline))
    benchmark, reward = map(fmean, zip(*rewards, strict=True))
    lengths = tuple(phase.rounds for phase in scenario.phases)
    return Trial(scenario, benchmark, reward, 0, lengths, [], [])


def _mean_rewards(
    target: Target,
    requests: Sequence[Menu],
    advice: Sequence[float],
    coins: Sequence[int],
    deadline: float,
) -> tuple[float, float]:
    """The benchmark's reward and the policy's, on fixed requests, over these seeds."""
    boxes = []
    for seed in coins:
        if time.time() > deadline:
            raise OutOfTimeError
        with seeded(seed):
            box = BlackBox(target, seed)
            for request, multiplier in zip(requests, advice, strict=True):
                box.play(request, multiplier)
        boxes.append(box)
    return _benchmark(target, requests, boxes), fmean(box.earned for box in boxes)


def _benchmark(target: Target, requests: Sequence[Menu], boxes: Sequence[BlackBox]) -> float:
    if target.goal == "consistency":
        return fmean(box.advice_earned() for box in boxes)
    return greedy_optimum(target.problem, requests, retiring=target.retiring)


def _in_order(scenario: Scenario) -> Iterator[tuple[Phase, Phase | None]]:
    """Each phase with the next, or with None if it lasts to the end."""
    phases = scenario.phases
    if scenario.repeat is None:
        return zip(phases, [*phases[1:], None], strict=True)
    # A budget's level is reached only once, so a repeated phase goes by its rounds alone.
    loop = [phase._replace(leaves=None) for phase in phases[scenario.repeat :]]
    return zip(chain(phases, cycle(loop)), chain(phases[1:], cycle(loop)), strict=False)


def _play_phase(
    space: RequestSpace,
    box: BlackBox,
    rounds: Rounds,
    phase: Phase,
    following: Phase | None,
    rounds_left: int,
    deadline: float,
) -> list[Menu]:
    length = min(phase.rounds, rounds_left) if following else rounds_left
    level = _budget_level(space, phase, following)
    played: list[Menu] = []
    for done in range(length):
        room = box.remaining - level
        if room < 0.99 * min(space.lightest, space.wear_step) or (box.retired and room < math.inf):
            break
        far_from_the_end = min(room, box.remaining) >= 2 * space.heaviest
        if rounds.steady and played and far_from_the_end:
            request = played[-1]
        else:
            progress = min(done / max(min(phase.rounds, length) - 1, 1), 1)
            request = rounds.request(progress, most_wear=room)
            if played and request == played[-1]:
                request = played[-1]
        box.play(request, rounds.advice)
        played.append(request)
        if done % 16 == 0 and time.time() > deadline:
            raise OutOfTimeError
    return played


def _budget_level(space: RequestSpace, phase: Phase, following: Phase | None) -> float:
    """The policy's budget at which the phase ends."""
    if phase.leaves is None or following is None:
        return -math.inf
    level = phase.leaves * float(space.problem.budget)
    if phase.strands and following.offers:  # a cut wear lands up to one step above the level
        level += min(offer_wear(space, offer) for offer in following.offers) - 1.5 * space.wear_step
    return level
