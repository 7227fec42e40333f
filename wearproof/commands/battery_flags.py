"""What `backtest` and `dispatch` share: the flags for a battery and its policy."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from reference import InputError
from wearproof.commands.groups import flag_group

if TYPE_CHECKING:
    from wearproof.battery.day_model import Extension

_BATTERY = {
    "power": ("MW", "The most that the battery takes from or gives to the grid."),
    "energy": ("MWH", "Nameplate capacity."),
    "efficiency": ("SHARE", "Round trip, from 0 to 1. [default: 0.9]"),
    "min_level": ("SHARE", "The lowest state of charge, as a share of capacity. [default: 0]"),
    "max_level": ("SHARE", "The highest state of charge, likewise. [default: 1]"),
    "midnight_level": ("SHARE", "The state of charge that each day ends at. [default: 0.5]"),
    "cycle_cap": ("CYCLES", "The most equivalent full cycles in a day."),
    "cell": ("NAME", "Preset wear: lfp-250ah (the default), lfp-sony or nmc-50ah."),
    "calendar_wear": ("SHARE", "The share of capacity lost each day, used or not."),
    "cycle_wear": ("SHARE", "The share of capacity lost per equivalent full cycle."),
    "wear_budget": (
        "SHARE",
        "The share of capacity to spend over the horizon. [default: 0.2 per 3,650 days]",
    ),
    "daily_payment": ("CURRENCY", "Fixed income a day, until retirement. [default: 0]"),
    "discount_rate": ("SHARE", "A year: 0.08 is 8%. [default: 0]"),
    "depth_exponent": ("K", "A cycle's wear grows as its depth to this power. Slow if not 1."),
    "reserve_power": ("MW", "A reserve that each day may hold in full or not at all. Slow."),
    "reserve_price": ("CURRENCY", "What the reserve earns per MW per hour."),
    "reserve_hours": ("HOURS", "How long the reserve must last, each way. [default: 1]"),
}
_TERMS = {
    "wear_price": ("PRICE", "The first price of wear, per MWh drawn from storage. [default: 50]"),
    "epsilon": ("E", "Algorithm 2 earns at least the advice's revenue over 1+E. [default: 0.1]"),
    "price_floor": ("PRICE", "The market's lowest possible price per MWh."),
    "price_cap": ("PRICE", "The market's highest possible price per MWh."),
}
_OTHERS = {
    "advice": (
        "PRICE|FILE",
        "A wear price per MWh, a file of dates and such prices, or 'trailing' for the best "
        "price of the past year. [default: trailing]",
    ),
    "model": ("FILE.py:NAME", "Your own CVXPY model of a day. Slow."),
}


@dataclass(frozen=True)
class BatteryFlags:
    """Only what the user gave: fields of `Battery` and of `Terms`, and the other two flags."""

    battery: Mapping[str, Any]
    terms: Mapping[str, float]
    advice: str | None
    model: str | None

    def load_model(self) -> "Extension | None":
        if self.model is None:
            return None
        from wearproof.battery.day_model import load_extension

        return load_extension(self.model)


def _parameters() -> list[inspect.Parameter]:
    def parameter(name: str, kind: Any, *flags: str, **words: Any) -> inspect.Parameter:
        annotation = Annotated[kind | None, Option(*flags, **words)]
        return inspect.Parameter(
            name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
        )

    def valued(table: Mapping[str, tuple[str, str]]) -> list[inspect.Parameter]:
        return [
            parameter(name, str, "--" + name.replace("_", "-"), metavar=unit, help=text)
            for name, (unit, text) in table.items()
        ]

    return [
        parameter("battery", Path, metavar="FILE", help="A TOML file. The flags override it."),
        *valued(_BATTERY),
        parameter(
            "negative_discharge",
            bool,
            "--negative-discharge",
            help="Allow discharging at a negative price, to make room to charge. Slow.",
        ),
        *valued(_TERMS | _OTHERS),
    ]


def _read(**arguments: Any) -> BatteryFlags:
    from wearproof.battery.battery_file import KEYS, parse_float, parse_values, read_values

    given = {name: value for name, value in arguments.items() if value is not None}
    battery = read_values(given["battery"]) if "battery" in given else {}
    battery |= parse_values({name: given[name] for name in KEYS if name in given})
    if "battery" in given and not {"power", "energy"} <= battery.keys():
        raise InputError(f"{given['battery']}: a battery needs its power (MW) and energy (MWh)")
    terms = {name: parse_float(name, given[name]) for name in _TERMS if name in given}
    return BatteryFlags(battery, terms, given.get("advice"), given.get("model"))


with_battery_flags = flag_group("flags", _parameters(), _read)
