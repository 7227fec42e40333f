"""A day as a CVXPY program, for what the fast curve cannot express."""

from collections.abc import Callable
from dataclasses import dataclass

import cvxpy as cp
import numpy as np

from wearproof.battery.description import Battery
from wearproof.battery.schedule import Floats


@dataclass(frozen=True, kw_only=True, eq=False)
class DayModel:
    """One day. Vectors have an entry an interval. Days of one shape share a model."""

    battery: Battery
    hours: Floats  # each interval's length
    clock: Floats  # each interval's start, in hours on the market's clock
    prices: cp.Parameter  # per MWh
    negative: cp.Parameter  # 1 where the price is below zero, else 0
    charge: cp.Expression  # MW from the grid
    discharge: cp.Expression  # MW to the grid
    level: cp.Expression  # MWh in storage at the interval's end
    reserve: cp.Expression  # 1 if the reserve is held all day, else 0
    revenue: cp.Expression  # currency, without the daily payment
    wear: cp.Expression  # a share of capacity, without calendar wear
    constraints: tuple[cp.Constraint, ...]


Extension = Callable[[DayModel], DayModel]
"""A user's model: it returns the day with other `revenue`, `wear` or `constraints`."""


def day_model(battery: Battery, hours: Floats, clock: Floats, *, exclusive: bool) -> DayModel:
    """Under `exclusive`, a binary keeps each interval from both charging and discharging.

    Variables are shares of the power, so that the solver's tolerances suit any size of battery.
    """
    size = len(hours)
    prices, negative = cp.Parameter(size), cp.Parameter(size, nonneg=True)
    buying, selling = cp.Variable(size, nonneg=True), cp.Variable(size, nonneg=True)
    reserve = cp.Variable(boolean=True) if battery.reserve_power else cp.Constant(0.0)
    drawn = cp.multiply(hours / battery.one_way, selling)
    midnight = battery.midnight_level * battery.energy / battery.power
    level = cp.Variable(size)
    lowest, highest = (
        (usual + (held - usual) * reserve) / battery.power
        for usual, held in zip(
            battery.level_limits(), battery.level_limits(reserve=True), strict=True
        )
    )
    constraints = [
        level - _before(level) == cp.multiply(hours * battery.one_way, buying) - drawn,
        level[-1] == midnight,
        level >= lowest,
        level <= highest,
        buying + selling <= 1 - reserve * battery.reserve_power / battery.power,
    ]
    if exclusive:
        sells = cp.Variable(size, boolean=True)
        constraints += [selling <= sells, buying <= 1 - sells]
    if not battery.negative_discharge:
        constraints.append(selling <= 1 - negative)
    if battery.cycle_cap is not None:
        constraints.append(cp.sum(drawn) <= battery.cycle_cap * battery.energy / battery.power)
    wear = battery.wear_per_mwh * battery.power * cp.sum(drawn)
    if battery.depth_exponent != 1:
        wear, slicing = _depth_wear(battery, level)
        constraints += slicing
    fee = battery.reserve_power * battery.reserve_price * hours.sum()
    return DayModel(
        battery=battery,
        hours=hours,
        clock=clock,
        prices=prices,
        negative=negative,
        charge=battery.power * buying,
        discharge=battery.power * selling,
        level=battery.power * level,
        reserve=reserve,
        revenue=battery.power * (prices @ cp.multiply(hours, selling - buying)) + fee * reserve,
        wear=wear,
        constraints=tuple(constraints),
    )


def _before(levels: cp.Expression) -> cp.Expression:
    """The levels at each interval's start: the day ends where it began."""
    return levels[np.arange(-1, levels.shape[0] - 1)]


def _depth_wear(
    battery: Battery, level: cp.Expression
) -> tuple[cp.Expression, list[cp.Constraint]]:
    """Store the energy in slices, each dearer to draw from than the last.

    The cheapest way to do so wears as much as rainflow counting says.
    """
    depths, wears = battery.depth_table()
    full = battery.energy / battery.power
    slices = cp.Variable((level.shape[0], len(depths) - 1), bounds=[0, depths[1] * full])
    drawn = cp.Variable(slices.shape, nonneg=True)
    constraints = [
        cp.sum(slices, axis=1) == level - battery.min_level * full,
        drawn >= _before(slices) - slices,
    ]
    return cp.sum(drawn @ (np.diff(wears) / depths[1])) / full, constraints
