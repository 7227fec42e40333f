"""Your own model of a day: wearproof backtest FILE --model examples/day_model.py:on_site."""

from dataclasses import replace

from wearproof import DayModel

NETWORK_FEE = 4.0  # per MWh taken from the grid


def on_site(day: DayModel) -> DayModel:
    """The site pays a fee on imports, and may export only half its power from 17:00 to 20:00."""
    evening = (day.clock >= 17) & (day.clock < 20)
    return replace(
        day,
        revenue=day.revenue - NETWORK_FEE * (day.hours @ day.charge),
        constraints=(*day.constraints, day.discharge[evening] <= day.battery.power / 2),
    )
