"""Our way into HiGHS gives CVXPY's own answers, and stops at Ctrl-C."""

import signal

import cvxpy as cp
import highspy
import numpy as np
import pytest

from adversary.linear import interruptible
from adversary.linear.milp_optimum import solve_optimum
from reference import Instance, Menu, offline


@pytest.mark.parametrize("total", [7.5, 100], ids=["feasible", "infeasible"])
@pytest.mark.parametrize("whole", [True, False])
def test_the_answer_is_that_of_cvxpys_own_interface(total, whole):
    x, y = cp.Variable(2, integer=whole, bounds=[-1, 4]), cp.Variable(bounds=[0, 0.7])
    z = cp.Variable(boolean=whole)
    rules = [cp.sum(x) + y + z == total, x[0] <= 2.5 + z, z <= 3]
    ours, theirs = (cp.Problem(cp.Maximize(3 * x[0] - x[1] + z + 5), rules) for _ in range(2))
    assert interruptible.solve(ours)
    theirs.solve(cp.HIGHS)
    assert (ours.status, ours.value) == (theirs.status, pytest.approx(theirs.value))


def test_ctrl_c_stops_the_solver_itself(monkeypatch):
    weights = np.random.default_rng(0).integers(0, 100, (6, 50))  # a market split: hours of work
    x, ended, run = cp.Variable(50, boolean=True), [], highspy.Highs.run

    def pressing(highs):
        signal.raise_signal(signal.SIGINT)
        run(highs)
        ended.append(highs.getModelStatus().name)

    monkeypatch.setattr(highspy.Highs, "run", pressing)
    problem = cp.Problem(cp.Minimize(0), [weights @ x == weights.sum(axis=1) // 2])
    with pytest.raises(KeyboardInterrupt):
        interruptible.solve(problem, time_limit=20)
    assert ended == ["kInterrupt"]


def test_a_status_that_cvxpy_does_not_know_is_a_failed_solve(monkeypatch):
    instance = Instance([Menu([(1, 0), (3, 5)]), Menu([(1, 0), (4, 7)])] * 2, 8)
    best = solve_optimum(instance).retiring
    monkeypatch.setattr(offline, "MAX_WORK", 0)
    status = highspy.HighsModelStatus.kMemoryLimit
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda highs: status)
    found = solve_optimum(instance)
    assert found.status == "solver failed"
    assert found.retiring <= best <= found.retiring + found.gap
