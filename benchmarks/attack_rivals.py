"""The attack on other people's policies, beside the worst cases that are known for them.

python -m benchmarks.attack_rivals [SECONDS]
"""

import sys
import time
from collections.abc import Callable
from fractions import Fraction
from functools import partial

from adversary import Attack, attack
from benchmarks.rivals import Entropic, RandomThreshold, SkipsThree, Threshold
from reference import Bounds, Problem, Settings
from wearproof.views.terminal import print_table

SEEDS = (0, 1, 2)

KNAPSACK = Problem(50, 200, Bounds(Fraction(1, 10_000), 1, 8, 1, 8))
LONG_KNAPSACK = Problem(500, 2000, Bounds(Fraction(1, 100_000), 1, 8, 1, 8))
ROOMY = Problem(300, 100, Bounds(1, 3, 1, 0, 1))

ROWS: dict[str, tuple[Callable[..., Attack], float | None]] = {
    "Threshold, C = 3": (partial(attack, Threshold, KNAPSACK, factor=3), 43.13),
    "Threshold, C = 3.2": (partial(attack, Threshold, KNAPSACK, factor="3.2"), 19.35),
    "Threshold, C = 3.33": (partial(attack, Threshold, KNAPSACK, factor="3.33"), 3.89),
    "Threshold, C = 3, long": (partial(attack, Threshold, LONG_KNAPSACK, factor=3), 137.41),
    "SkipsThree": (partial(attack, SkipsThree, ROOMY), 100),
    "RandomThreshold": (partial(attack, RandomThreshold, KNAPSACK, goal="ratio", draws=200), 3.08),
    "Entropic": (partial(attack, Entropic, KNAPSACK), None),
}
"""Each attack, with the worst value that is known. `Entropic` shows only that NumPy runs."""


def row(name: str, seconds: float) -> list[str]:
    run, known = ROWS[name]
    cpu, wall = time.process_time(), time.perf_counter()
    values = [float(run(Settings(seed=seed), seconds=seconds, seed=seed).value) for seed in SEEDS]
    spent = time.process_time() - cpu, time.perf_counter() - wall
    against = [str(known), f"{min(values) / known:.1%}"] if known else ["", ""]
    times = (f"{total / len(SEEDS):.0f}" for total in spent)
    return [name, *(f"{value:.2f}" for value in values), *against, *times]


if __name__ == "__main__":
    header = ["attack", *(f"seed {seed}" for seed in SEEDS), "known", "least", "CPU s", "wall s"]
    rows = [row(name, float(sys.argv[1]) if sys.argv[1:] else 20) for name in ROWS]
    print_table(header, rows, align="l" + "r" * (len(header) - 1))
