"""Trials of the functions that loop over rounds. Each yields a sentence for each failure."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import Any

from proofs_check.contracts.requests import (
    LO,
    MOST_POINTS,
    PlugIn,
    best_action,
    some_number,
    some_request,
)
from reference import (
    Advice,
    Bounds,
    Greedy,
    Instance,
    Menu,
    Number,
    PaperGuard,
    Player,
    Problem,
    Request,
    Rounded,
    Settings,
    dual_function,
    run,
)
from reference.repairs.rounded import aim
from reference.settings import Parameters

MOST_ROUNDS, LONGEST_RUN = 60, 1_500


def try_whole_run(random: Random) -> Iterator[str]:
    """`Instance`, `Settings` and `run` hand the player just what the user gave."""
    horizon = random.choice([1, 2, 3, 7, 12, random.randint(13, MOST_ROUNDS)])
    horizon = LONGEST_RUN if random.random() < 0.08 else horizon
    requests = random.choices([some_request(random) for _ in range(3)], k=horizon)
    advice = [some_number(random, 3) for _ in range(horizon)]
    top, budget = Fraction(2 * MOST_POINTS), horizon * (1 + some_number(random, 1))
    problem = Problem(budget, horizon, Bounds(LO, top, top, 0 * top, top))
    given = {name: Fraction(random.randint(1, 300), 1000) for name in Parameters._fields}
    written: dict[str, Any] = {name: random.choice([x, float(x)]) for name, x in given.items()}
    settings = Settings(**written, guard=PaperGuard, bisection=random.random() < 0.5)
    trace = run(Instance(requests, budget, bounds=problem.bounds, advice=advice), Advice, settings)
    player = Player(problem, Advice(problem, settings))
    if (
        trace.steps != tuple(map(player.play, requests, advice))
        or trace.instance.problem != problem
    ):
        yield f"a run of {horizon} rounds is not what one player does on its requests in turn"
    if trace.settings != replace(settings, **dict[str, Any](given)):
        yield f"the settings {written} become {trace.settings}"
    if trace.reward != sum(step.reward for step in trace.steps):
        yield f"a run of {horizon} rounds reports a reward that is not the sum of its steps"


def try_rounded_runs(random: Random) -> Iterator[str]:
    """Whole runs, for what the lemmas about one round of `Rounded` take for granted."""
    horizon = LONGEST_RUN // 2 if random.random() < 0.15 else random.randint(1, MOST_ROUNDS)
    menus = [Menu([(1, 0), (random.randint(2, 4), random.randint(1, 4))]) for _ in range(3)]
    budget, bounds = horizon * (1 + some_number(random, 2)) + 1, Bounds(1, 4, 4, 0, 4)
    instance = Instance(random.choices(menus, k=horizon), budget, bounds=bounds, advice=0)
    policy = Rounded(instance.problem, Settings(epsilon=LO), robust=Greedy)
    player = Player(instance.problem, policy)
    offered: Number = 0
    for played, request in enumerate(instance.requests, 1):
        step = player.play(request, Fraction(0))
        offered += request.respond(0, 4).reward
        books = policy._rounds_left, policy._earned, policy._offered
        if books != (horizon - played, step.earned, offered) or step.remaining < horizon - played:
            yield f"in round {played} of {horizon}, its books are wrong or it will not last"
    stated = math.ceil(math.sqrt(horizon / 2))
    if policy.aim != aim(instance.problem, LO, stated):
        yield f"over {horizon} rounds it does not aim with K = {stated}"


def try_dual_sum(random: Random) -> Iterator[str]:
    kinds = [some_request(random) for _ in range(random.randint(1, 3))]
    requests = random.choices(kinds, k=random.choice([1, 2, 5, random.randint(6, MOST_ROUNDS)]))
    budget, multiplier = len(requests) + some_number(random, 9), some_number(random, 3)
    top = Fraction(2 * MOST_POINTS)
    hidden = {id(kind): PlugIn(kind) for kind in kinds if random.random() < 0.3}
    given: list[Request] = [hidden.get(id(request), request) for request in requests]
    instance = Instance(given, budget, bounds=Bounds(LO, top, top, 0, top))
    best = [best_action(request, multiplier, top) for request in requests]
    expected = multiplier * budget + sum(reward - multiplier * wear for wear, reward in best)
    if (found := dual_function(instance, multiplier)) != expected:
        yield f"on {len(requests)} rounds it gives {found}, and the sum is {expected}"
