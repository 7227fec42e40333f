"""Handing a program to CVXPY and HiGHS, and reading back only what its status supports."""

import math
from typing import Any, NamedTuple

import cvxpy as cp
import numpy as np
from scipy import sparse

from adversary.linear.expressions import Expression
from adversary.linear.interruptible import solve
from adversary.linear.tracing import Program, value_of
from adversary.play.batch import Floats

TOLERANCE = 1e-8
"""HiGHS's tolerance. Variables are scaled to [0, 1] and rows to a largest weight of 1."""

FAINT = 1e-6
"""With a weight near its tolerance, HiGHS can cut off a feasible point and give a false bound."""

_FEASIBLE = 2  # HiGHS's status of a solution


class Solution(NamedTuple):
    values: Floats | None  # of the variables
    bound: float | None  # on the objective; minus infinity if nothing is feasible
    finished: bool


class Model:
    def __init__(self, program: Program, objective: Expression) -> None:
        self._rows = program.rows
        # Differences are taken before rounding: a variable's range may be tiny beside its size.
        lows = [variable.low for variable in program.variables]
        self._low = np.array(lows, dtype=float)
        self._span = np.array([v.high - v.low for v in program.variables], dtype=float)
        self._binary = np.flatnonzero([variable.binary for variable in program.variables])
        self._equal = np.array([row.equal for row in self._rows], dtype=bool)
        terms = [*(row.term for row in self._rows), objective]
        entries = [(r, c, w) for r, term in enumerate(terms) for c, w in term.weights.items()]
        rows, columns, weights = zip(*entries, strict=True)
        shape = len(terms), len(lows)
        matrix = sparse.csr_array((np.array(weights, dtype=float), (rows, columns)), shape)
        constants = np.array([value_of(term, lows) for term in terms])
        matrix = matrix @ sparse.diags_array(self._span)
        sizes = abs(matrix).max(axis=1).toarray().ravel()
        matrix, constants = sparse.diags_array(1 / sizes) @ matrix, constants / sizes
        self._matrix, self._constants = matrix[:-1], constants[:-1]
        self._costs, self._offset = matrix[[-1]].toarray().ravel(), constants[-1]
        self._unit = float(sizes[-1])  # the objective's largest weight

    def maximise(self, seconds: float, nodes: float = math.inf) -> Solution:
        x = cp.Variable(len(self._low), bounds=[0, 1], boolean=(self._binary,))
        # An inequality's faint weights give way to the most that they could add: a relaxation.
        faint = sparse.diags_array(1.0 * ~self._equal) @ self._matrix
        faint.data *= abs(faint.data) < FAINT
        sides = (self._matrix - faint) @ x + self._constants + faint.maximum(0).sum(axis=1)
        problem = cp.Problem(cp.Minimize(-self._costs @ x), self._constraints(sides))
        limits = {
            "mip_max_nodes": int(min(nodes, 2**31 - 1)),
            "mip_rel_gap": 0,
            "mip_abs_gap": 1e-6,
        }
        values = self._values(x, _solve(problem, seconds, **limits))
        if problem.status == cp.INFEASIBLE:
            return Solution(None, -math.inf, True)
        if problem.status not in (cp.OPTIMAL, cp.USER_LIMIT):
            return Solution(None, None, False)
        finished = problem.status == cp.OPTIMAL
        if len(self._binary):
            least = problem.solver_stats.extra_stats.mip_dual_bound
        else:
            least = problem.value if finished else -math.inf
        bound = float((self._offset - least) * self._unit) if math.isfinite(least) else None
        return Solution(values, bound, finished)

    def interior(
        self, at: Floats | None, seconds: float, margin: float, *, all_ties: bool
    ) -> Floats | None:
        """The LP with the binaries as they are `at` a solution, `margin` from ties if it can be.

        Without `all_ties`, a tie that keeps to the branch is left as it is.
        """
        low, high = np.zeros(len(self._low)), np.ones(len(self._low))
        if at is not None:
            low[self._binary] = high[self._binary] = np.round(at[self._binary])
        kinds = (True, False) if all_ties else (True,)
        wanted = [row.strict in kinds and value_of(row.unless, at) < 0.5 for row in self._rows]
        x = cp.Variable(len(low), bounds=[low, high])
        margins = cp.Variable(len(wanted), bounds=[0, margin * np.array(wanted)])
        goal = cp.Maximize(self._costs @ x + 100 * cp.sum(margins))
        constraints = self._constraints(self._matrix @ x + self._constants - margins)
        return self._values(x, _solve(cp.Problem(goal, constraints), seconds))

    def _constraints(self, sides: Any) -> list[Any]:
        equal, other = np.flatnonzero(self._equal), np.flatnonzero(~self._equal)
        return [sides[equal] == 0] * bool(len(equal)) + [sides[other] >= 0] * bool(len(other))

    def _values(self, x: Any, feasible: bool) -> Floats | None:
        return self._low + self._span * np.asarray(x.value, dtype=float) if feasible else None


def _solve(problem: Any, seconds: float, **options: float) -> bool:
    """Whether HiGHS has a feasible point."""
    tolerances = {"mip_feasibility_tolerance": TOLERANCE, "primal_feasibility_tolerance": TOLERANCE}
    if not solve(problem, time_limit=seconds, **tolerances, **options):
        return False
    present = problem.status in (cp.OPTIMAL, cp.USER_LIMIT)
    return present and problem.solver_stats.extra_stats.primal_solution_status == _FEASIBLE
