"""From price files to a series."""

import datetime as dt
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import polars as pl

from reference.errors import InputError
from wearproof.prices.options import PriceOptions
from wearproof.prices.series import Day, PriceSeries

__all__ = ["Day", "PriceSeries", "read_prices"]


def read_prices(paths: Sequence[Path], options: PriceOptions | None = None) -> PriceSeries:
    """Read `time,price` files, whose times are starts with their UTC offsets."""
    rows = pl.concat(pl.read_csv(path, schema_overrides={"price": pl.Float64}) for path in paths)
    utc = rows["time"].str.to_datetime("%Y-%m-%dT%H:%M:%S%z").dt.epoch("s").to_numpy()
    wall = rows["time"].str.head(19).str.to_datetime().dt.epoch("s").to_numpy()
    prices, step, numbers = rows["price"].to_numpy(), np.diff(utc).min(), wall // 86400
    if np.diff(utc).max() > step and not (options and options.idle_gaps):
        raise InputError("the prices have a gap: pass --idle-gaps")
    days = []
    for number in range(numbers[0], numbers[-1] + 1):
        a, b = np.searchsorted(numbers, [number, number + 1])
        date = dt.date(1970, 1, 1) + dt.timedelta(number)
        hours = np.full(b - a, step / 3600)
        days.append(Day(date, utc[a:b], wall[a:b] - utc[a:b], hours, prices[a:b], bool(b > a)))
    return PriceSeries(tuple(days))
