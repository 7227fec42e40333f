"""A day as its exact curve of revenue against wear."""

import math

import numpy as np

from reference import Action, Curve
from wearproof.battery import kernel
from wearproof.battery.description import Battery
from wearproof.battery.schedule import Schedule
from wearproof.prices.series import Day


class CurveDay:
    """Wear is linear in energy drawn, and nothing is sold at a negative price.

    Rewards are revenue times `discount`. An incomplete day offers only idling.
    """

    def __init__(self, battery: Battery, day: Day, *, discount: float = 1.0) -> None:
        self.battery, self.day = battery, day
        lowest, highest = battery.level_limits()
        midnight = battery.midnight_level * battery.energy
        cap = (battery.cycle_cap or math.inf) * battery.energy if day.complete else 0.0
        self._trades = kernel.trades(
            np.array(day.prices, dtype=float),
            battery.power * day.hours,
            battery.one_way,
            float(lowest - midnight),
            float(highest - midnight),
            float(cap),
        )
        wear = battery.calendar_wear, battery.wear_per_mwh
        points = kernel.corners(self._trades, *wear, float(battery.daily_payment), float(discount))
        self.request = self.found = Curve(points.tolist())  # no action is left to find

    def drawn(self, action: Action) -> float:
        """The MWh that an action draws from storage."""
        return (float(action.wear) - self.battery.calendar_wear) / self.battery.wear_per_mwh

    def schedule(self, action: Action) -> Schedule:
        """The schedule of any point of the curve."""
        flow = kernel.inflows(self._trades, self.drawn(action), len(self.day.prices))
        return Schedule.of_flow(self.battery, self.day, flow)
