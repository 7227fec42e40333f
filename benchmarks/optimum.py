"""Both offline optima of concave curves, beside one CVXPY solve of the full-horizon one alone.

python benchmarks/optimum.py
"""

import time

import cvxpy as cp
import numpy as np

from reference import Curve, Instance, optimum
from wearproof.views.terminal import print_table


def compare(horizon: int) -> list[str]:
    """Each round has three segments of width 1, above a calendar wear of 1. rho is 2."""
    slopes = -np.sort(-np.random.default_rng(0).random((horizon, 3)))
    curves = (Curve(zip((1, 2, 3, 4), (0, *row), strict=True)) for row in slopes.cumsum(1).tolist())
    instance = Instance(curves, 2.0 * horizon)
    start = time.process_time()
    best = optimum(instance)
    ours = time.process_time() - start
    used = cp.Variable(slopes.size, bounds=[0, 1])
    problem = cp.Problem(cp.Maximize(slopes.ravel() @ used), [cp.sum(used) <= horizon])
    start = time.process_time()
    value = problem.solve(cp.CLARABEL)
    theirs = time.process_time() - start
    np.testing.assert_allclose(float(best.full_horizon), value, rtol=1e-6)
    return [f"{horizon:,}", f"{ours:.2f}", f"{theirs:.2f}", f"{ours / theirs:.2f}"]


if __name__ == "__main__":
    rows = [compare(horizon) for horizon in (10_000, 100_000)]
    print_table(["T", "ours, CPU s", "CVXPY, CPU s", "ratio"], rows, align="rrrr")
