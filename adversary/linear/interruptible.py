"""Solving a CVXPY problem with a HiGHS that stops at Ctrl-C."""

import warnings
from typing import Any

import cvxpy as cp
import highspy
import numpy as np
from cvxpy.reductions.solvers.conic_solvers.highs_conif import HIGHS

from adversary.interrupts import noting_interrupt


def solve(problem: Any, **options: float) -> bool:
    """Solve with these options of HiGHS. False if it fails, or ends in a status CVXPY lacks."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # the status says as much
        try:
            problem.solve(solver=_Listening(), **options)
        except (cp.SolverError, ValueError):
            return False
    return True


class _Listening(HIGHS):  # type: ignore[misc]
    """HiGHS hears Ctrl-C only through a callback, and CVXPY's own interface cannot pass it one."""

    def name(self) -> str:
        return "INTERRUPTIBLE_HIGHS"

    def solve_via_data(
        self, data: Any, warm_start: bool, verbose: bool, solver_opts: Any, solver_cache: Any = None
    ) -> dict[str, object]:
        highs = highspy.Highs()
        for option, value in {"log_to_console": verbose, **solver_opts}.items():
            if highs.setOptionValue(option, value) == highspy.HighsStatus.kError:
                raise cp.SolverError(f"HiGHS refuses {option} = {value}")
        highs.passModel(_program(data))
        with noting_interrupt() as pressed:
            for callback in (highs.cbMipInterrupt, highs.cbSimplexInterrupt):
                callback.subscribe(lambda event: event.interrupt(pressed.is_set()))
            highs.run()
        if pressed.is_set():
            raise KeyboardInterrupt
        return {
            "solution": highs.getSolution(),
            "info": highs.getInfo(),
            "model_status": highs.getModelStatus().name,
            "run_time": highs.getRunTime(),
            "dual_ray": (None, False, np.zeros(highs.getNumRow())),  # CVXPY asks; we never do
        }


def _program(data: Any) -> Any:
    """Minimise c x where A x = b in the first rows, and A x <= b in the rest."""
    keys, matrix = cp.settings, data[cp.settings.A].tocsc()
    rows, columns = matrix.shape
    lower, upper = np.full(columns, -np.inf), np.full(columns, np.inf)
    if data[keys.LOWER_BOUNDS] is not None:
        lower[:] = data[keys.LOWER_BOUNDS]
    if data[keys.UPPER_BOUNDS] is not None:
        upper[:] = data[keys.UPPER_BOUNDS]
    binary = data[keys.BOOL_IDX]
    lower[binary], upper[binary] = np.maximum(lower[binary], 0), np.minimum(upper[binary], 1)

    program = highspy.HighsLp()
    program.num_row_, program.num_col_ = rows, columns
    program.col_cost_, program.col_lower_, program.col_upper_ = data[keys.C], lower, upper
    program.row_lower_ = np.where(np.arange(rows) < data[keys.DIMS].zero, data[keys.B], -np.inf)
    program.row_upper_ = data[keys.B]
    program.a_matrix_.format_ = highspy.MatrixFormat.kColwise
    program.a_matrix_.start_ = matrix.indptr
    program.a_matrix_.index_ = matrix.indices
    program.a_matrix_.value_ = matrix.data
    if whole := {*binary, *data[keys.INT_IDX]}:
        kinds = highspy.HighsVarType
        program.integrality_ = [
            kinds.kInteger if column in whole else kinds.kContinuous for column in range(columns)
        ]
    return program
