"""A series of prices, cut into the market's days."""

import datetime as dt
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Day:
    """One local day. The arrays have an entry for each interval that has a price."""

    date: dt.date
    starts: NDArray[np.int64]  # UTC, in seconds since 1970
    offsets: NDArray[np.int64]  # the market's clock, in seconds east of UTC
    hours: NDArray[np.float64]  # each interval's length
    prices: NDArray[np.float64]  # per MWh
    complete: bool = True


@dataclass(frozen=True)
class Reading:
    """How a file, or a sheet of a workbook, was read."""

    source: str
    publisher: str | None
    column: str
    unit: str
    time: str
    zone: str


@dataclass(frozen=True)
class PriceSeries:
    """Consecutive days. An incomplete day appears only under `PriceOptions.idle_gaps`."""

    days: tuple[Day, ...]
    currency: str | None = None
    notices: tuple[str, ...] = ()
    readings: tuple[Reading, ...] = ()
