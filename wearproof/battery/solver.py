"""A request that answers (7) by solving the day's CVXPY program with HiGHS."""

from bisect import bisect_left, insort
from typing import Self

import cvxpy as cp
import numpy as np
from cvxpy.error import ParameterError

from reference import Action, InputError, Menu, Number
from reference.errors import CheckError
from reference.numbers import at_least
from reference.requests import score
from wearproof.battery.day_model import DayModel, Extension, day_model
from wearproof.battery.description import Battery
from wearproof.battery.schedule import Floats, Schedule
from wearproof.prices.series import Day

# Added to every wear price, as a share of the day's largest price: a tie goes to less wear.
_TIE_BREAK = 1e-7
_NO_CAP = 1.0  # the whole capacity
_TOLERANCE = 1e-9
_HIGHS = {
    "time_limit": 120.0,
    "mip_rel_gap": _TOLERANCE,
    "mip_abs_gap": _TOLERANCE,
    "mip_feasibility_tolerance": _TOLERANCE,
    "primal_feasibility_tolerance": _TOLERANCE,
    "dual_feasibility_tolerance": _TOLERANCE,
}


class _Program:
    """A model, compiled once: the most revenue less a price on wear, within a cap on wear."""

    def __init__(self, model: DayModel) -> None:
        self.model = model
        battery = model.battery
        self._unit = battery.wear_per_mwh * battery.power
        self._price, self._cap = cp.Parameter(nonneg=True), cp.Parameter(nonneg=True)
        worn = cp.Variable(nonneg=True)
        self._problem = cp.Problem(
            cp.Maximize(model.revenue / battery.power - self._price * worn),
            [*model.constraints, model.wear / self._unit <= worn, worn <= self._cap],
        )

    def solve(self, day: Day, wear_price: float, cap: float) -> None:
        self.model.prices.value, self.model.negative.value = day.prices, 1.0 * (day.prices < 0)
        self._price.value = wear_price + _TIE_BREAK * np.abs(day.prices).max(initial=1)
        self._cap.value = max(cap, 0.0) / self._unit
        try:
            # CVXPY starts HiGHS afresh, so the time limit is each solve's own.
            self._problem.solve(solver=cp.HIGHS, warm_start=False, **_HIGHS)
        # A ValueError stands for data that is not finite, or a status that CVXPY does not know.
        except (cp.SolverError, cp.DCPError, ParameterError, ValueError) as error:
            raise InputError(
                f"{day.date}: HiGHS could not solve the day, which must be a mixed-integer "
                f"linear program: {str(error).strip().splitlines()[0]}"
            ) from None
        if self._problem.status != cp.OPTIMAL:
            raise InputError(
                f"{day.date}: the solver stopped with status {self._problem.status}; a day must "
                f"allow idling, and be solved within {_HIGHS['time_limit']:g} seconds"
            )


class Solver:
    """Keeps a compiled program for each shape of day, with a user's `model` applied to it."""

    def __init__(self, battery: Battery, *, model: Extension | None = None) -> None:
        self.battery, self._extension = battery, model
        self._programs: dict[bytes, _Program] = {}

    def program(self, day: Day) -> _Program:
        clock = (day.starts + day.offsets) % 86_400 / 3600
        shape = day.hours.tobytes() + clock.tobytes()
        if shape not in self._programs:
            self._programs[shape] = self._compile(day.hours, clock)
        return self._programs[shape]

    def _compile(self, hours: Floats, clock: Floats) -> _Program:
        exclusive = self.battery.negative_discharge or self._extension is not None
        model = day_model(self.battery, hours, clock, exclusive=exclusive)
        if self._extension is None:
            return _Program(model)
        try:
            return _Program(self._extension(model))
        except Exception as error:
            raise InputError(
                f"the day model must return a DayModel with one revenue and one wear: {error!r}"
            ) from error


class SolverDay:
    """A plug-in request. It need not be convex. Rewards are revenue times `discount`."""

    def __init__(self, solver: Solver, day: Day, *, discount: float = 1.0) -> None:
        self.battery, self.day, self._discount = solver.battery, day, discount
        self._program = solver.program(day)
        self._schedules: dict[Action, Schedule] = {}
        self._scores: list[tuple[float, float]] = []  # (multiplier, best score), with no cap
        self._corners: set[Number] = set()  # the wears of the hull's known corners
        self._asked: set[tuple[float, float]] = set()  # (multiplier, cap), where the cap binds

    @property
    def request(self) -> Self:
        return self

    @property
    def found(self) -> Menu:
        """Every action that a solve has given so far."""
        return Menu(self._schedules)

    def respond(self, multiplier: Number, remaining: Number) -> Action:
        """Solve only where the answers so far leave this one open."""
        multiplier, remaining = float(multiplier), float(remaining)
        if not self._settled(multiplier):
            best = self._solve(multiplier, _NO_CAP)
            insort(self._scores, (multiplier, float(score(best, multiplier))))
            self._corners.add(best.wear)
        affordable = at_least(remaining, self.found.respond(multiplier, _NO_CAP).wear)
        # A cap that falls on a corner leaves that corner the best, whatever the multiplier.
        if not (affordable or remaining in self._corners or (multiplier, remaining) in self._asked):
            self._solve(multiplier, remaining)
            self._asked.add((multiplier, remaining))
            if remaining == self.battery.calendar_wear:
                self._corners.add(remaining)
        return self.found.respond(multiplier, remaining)

    def drawn(self, action: Action) -> float:
        """The MWh that an action draws from storage."""
        sold = np.maximum(self.schedule(action).power, 0) @ self.day.hours
        return float(sold) / self.battery.one_way

    def schedule(self, action: Action) -> Schedule:
        """The schedule of an action that `respond` gave."""
        if action not in self._schedules:
            raise CheckError(f"{self.day.date}: the day never offered {action}")
        return self._schedules[action]

    def _settled(self, multiplier: float) -> bool:
        """Whether a known action is best. The best score is convex, so it is under its chords."""
        if not self._scores or multiplier < self._scores[0][0]:
            return False
        index = bisect_left(self._scores, (multiplier,))
        best = self.found.respond(multiplier, _NO_CAP)
        if index == len(self._scores):
            last = self.found.respond(self._scores[-1][0], _NO_CAP)
            return at_least(self.battery.calendar_wear, last.wear)
        solved, scores = np.transpose(self._scores)
        ceiling = float(np.interp(multiplier, solved, scores))
        return at_least(best.reward, ceiling + multiplier * best.wear)

    def _solve(self, multiplier: float, remaining: float) -> Action:
        battery, model = self.battery, self._program.model
        wear_price = multiplier * battery.wear_per_mwh / self._discount
        self._program.solve(self.day, wear_price, remaining - battery.calendar_wear)
        flow = model.charge.value * battery.one_way - model.discharge.value / battery.one_way
        held = bool(model.reserve.value > 0.5)
        wear = battery.calendar_wear + _tidy(model.wear.value, battery.cycle_wear)
        cash = battery.daily_payment + _tidy(model.revenue.value, battery.power)
        action = Action(min(wear, max(remaining, battery.calendar_wear)), self._discount * cash)
        schedule = Schedule.of_flow(battery, self.day, flow * self.day.hours, reserve=held)
        self._schedules.setdefault(action, schedule)
        return action


def _tidy(value: float, unit: float) -> float:
    """What a solver leaves of zero is zero."""
    return 0.0 if abs(value) < _TOLERANCE * unit else float(value)
