"""The adversary's strength beside annealing and random search, its reach, and the batch's speed.

python benchmarks/attack.py [strength] [tight] [milp] [scale] [batch]
"""

import math
import sys
import time
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from random import Random
from unittest.mock import patch

import numpy as np

import adversary
from adversary.attacks.aiming import aim_at
from adversary.attacks.allowance import Allowance
from adversary.attacks.scripts.evolution import CLIMBERS
from adversary.attacks.scripts.float_optimum import best_plans
from adversary.attacks.scripts.milp_bound import solve_for_bound
from adversary.attacks.scripts.stages import ScriptSearch
from adversary.play.batch import Floats, run_batch
from adversary.play.branchless import Pacer
from reference import Action, Bounds, Instance, Menu, Problem, Robust, Settings, run
from wearproof.views.terminal import print_table

BOUNDS = Bounds(1, 11, 1, 0, 1)
ALPHA = 5

Table = tuple[list[str], list[list[object]]]


def problem(horizon: int) -> Problem:
    return Problem(3 * horizon, horizon, BOUNDS)


def settings(eta: str = "1/500") -> Settings:
    return Settings(mu1=Fraction(1, 20), mu_max=Fraction(1, 3), eta=Fraction(eta))


def gap(rewards: Floats, factor: int) -> float:
    """As fast as the attack's own evaluation of one instance."""
    floats = problem(len(rewards)).convert(float)
    pacer = Pacer(Robust, floats, settings().filled(floats))
    for idle, heavy in rewards.tolist():
        pacer.price(None)
        pacer.play((Action(1.0, idle), Action(11.0, heavy)))
    best = best_plans(floats, np.array([11.0]), rewards[:, :1], rewards[:, 1:], True)
    return float(best.reward[0] - factor * pacer.earned)


def changed(rewards: Floats, random: Random) -> Floats:
    """Set, scale or nudge one of the two rewards, in one round or a block of them."""
    length = int((2 * len(rewards)) ** random.random())
    start, rewards = random.randrange(1 - length, len(rewards)), rewards.copy()
    block = rewards[max(start, 0) : start + length, int(random.random() < 0.8)]
    size = 10 ** random.uniform(-3, 0)
    moves = (0, 1, size, block * random.lognormvariate(0, size), block + random.gauss(0, size))
    block[:] = np.clip(random.choice(moves), 0, 1)
    return rewards


def cooling(seconds: float) -> Iterator[float]:
    """The share of the CPU time that is left, until there is none."""
    end = time.process_time() + seconds
    while (left := end - time.process_time()) > 0:
        yield left / seconds


def annealing(horizon: int, factor: int, seconds: float) -> float:
    random, rewards = Random(0), np.zeros((horizon, 2))
    best = value = 0.0
    for left in cooling(seconds):
        other = changed(rewards, random)
        new = gap(other, factor)
        if new - value >= 0.005 * left * math.log(1 - random.random()):
            rewards, value, best = other, new, max(best, new)
    return best


def random_search(horizon: int, factor: int, seconds: float) -> float:
    random, best = Random(0), 0.0
    for _ in cooling(seconds):
        rewards = np.zeros((horizon, 2))
        for _ in range(random.randint(1, 10)):
            rewards = changed(rewards, random)
        best = max(best, gap(rewards, factor))
    return best


@patch("time.time", time.process_time)  # so that other work on the machine takes no time from it
def strength() -> Table:
    """OPT - C ALG. Each other search gets the CPU time that the attack used."""
    rows: list[list[object]] = []
    for horizon, factor, seconds in ((200, 5, 20), (200, 2, 5), (200, 1, 5), (10_000, 5, 10)):
        start = time.process_time()
        found = adversary.attack(
            Robust, problem(horizon), settings(), factor=factor, seconds=seconds
        )
        used = time.process_time() - start
        others = [other(horizon, factor, used) for other in (annealing, random_search)]
        values = (f"{value:.2f}" for value in (float(found.value), *others))
        rows.append([horizon, factor, f"{used:.1f}", *values])
    return ["T", "C", "CPU s", "attack", "annealing", "random"], rows


def long_attack(horizon: int, eta: str, seconds: int) -> Table:
    """At C = 3 the gap pays for a large OPT, so the ratio owes little to the additive terms."""
    start = time.perf_counter()
    worst = adversary.attack(
        Robust, problem(horizon), settings(eta), factor=3, seconds=seconds
    ).worst
    ratio = float(worst.ratio or math.inf)
    figures = worst.benchmark / horizon, ratio, ratio / ALPHA
    row = [
        horizon,
        eta,
        *(f"{float(x):.4f}" for x in figures),
        f"{time.perf_counter() - start:.0f}",
    ]
    return ["T", "eta", "OPT / T", "OPT / ALG", "share of alpha", "seconds"], [row]


def milp() -> Table:
    """Longer horizons until the gap stays open. A minute's attack, stopped when it closes."""
    rows: list[list[object]] = []
    for horizon in range(10, 25, 2):
        start = time.process_time()
        target = aim_at(Robust, problem(horizon), settings(), "gap", Fraction(ALPHA), True)
        search, minute = (
            ScriptSearch(target, 0, map, CLIMBERS),
            Allowance(time.time() + 60, math.inf),
        )
        search.run(Allowance(math.inf, 5_000), rival=0, patience=1)
        best = search.best
        assert best is not None
        found, bound, closed = solve_for_bound(target, best.script.wear, best, minute)
        value, used = max(c.value for c in (best, *found)), time.process_time() - start
        wear = float(best.script.wear)
        rows.append(
            [horizon, wear, f"{value:.4f}", f"{bound or math.inf:.4f}", closed, f"{used:.0f}"]
        )
        if not closed:
            break
    return ["T", "wear", "value", "bound", "closed", "CPU s"], rows


def batch() -> Table:
    """Rounds a second. The scalar loop's instances are built before its clock starts."""
    horizon, rows = 500, list[list[object]]()
    rewards = np.random.default_rng(0).random((horizon, 2, 4096)) * [[0.05], [1]]
    menus = (
        [Menu(zip((1, 11), pair, strict=True)) for pair in rewards[..., i]] for i in range(128)
    )
    few = [Instance(member, 3 * horizon, bounds=BOUNDS) for member in menus]
    start = time.process_time()
    earned = [run(member, Robust, settings()).reward for member in few]
    scalar = len(few) * horizon / (time.process_time() - start)
    for size in (128, 1024, 4096):
        members = np.ascontiguousarray(rewards[:, :, :size])
        start = time.process_time()
        result = run_batch(Robust, problem(horizon), settings(), [[1], [11]], members)
        rate = size * horizon / (time.process_time() - start)
        np.testing.assert_allclose(result.reward[:128], np.array(earned, dtype=float))
        rows.append([size, f"{scalar:,.0f}", f"{rate:,.0f}", f"{rate / scalar:.0f}"])
    return ["population", "scalar", "batch", "ratio"], rows


PARTS: dict[str, Callable[[], Table]] = {
    "strength": strength,
    "tight": partial(long_attack, 100_000, "1/10000", 20),
    "milp": milp,
    "scale": partial(long_attack, 1_000_000, "1/30000", 60),
    "batch": batch,
}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(PARTS):
        sys.exit(__doc__)
    for name in sys.argv[1:] or PARTS:
        header, rows = PARTS[name]()
        print(f"\n{name}")
        print_table(header, rows, align="r" * len(header))
