"""Joining intervals from several tables, and cutting them into the market's days."""

import datetime as dt
from collections.abc import Sequence
from typing import Any

import numpy as np
import polars as pl

from reference.errors import InputError
from wearproof.prices.messages import LINE, clock_time
from wearproof.prices.series import Day
from wearproof.prices.zones import DAY, HOUR

_start, _offset, _length, _price = map(pl.col, ("start", "offset", "length", "price"))
_end = _start + _length


class Timeline:
    """Intervals in time order, each from the table that its `source` column numbers."""

    def __init__(self, rows: pl.DataFrame, sources: Sequence[str]) -> None:
        rows = rows.sort("start", maintain_order=True)
        same = (_start.diff() == 0) & (_length.diff() == 0) & (_price.diff().abs() < 1e-9)
        self._rows = rows.filter(~same.fill_null(False))
        self._sources = sources
        self.notices: list[str] = []
        if repeats := len(rows) - len(self._rows):
            self.notices.append(f"Rows that repeat another's time and price, left out: {repeats}.")
        self._check_overlaps()

    def days(self, *, idle_gaps: bool) -> tuple[Day, ...]:
        if not idle_gaps:
            self._check_gaps()
        days = _cut(self._whole_days())
        if idle := [day.date for day in days if not day.complete]:
            self.notices.append(f"Incomplete days, on which the battery idles: {len(idle)}, the first on {idle[0]}.")
        return days

    def _first_pair(self, condition: pl.Expr) -> list[dict[str, Any]]:
        """The first row that meets `condition` and the row before it, if there is one."""
        at = self._rows.select(condition.arg_true().first()).item()
        return [] if at is None else self._rows[at - 1 : at + 1].to_dicts()

    def _place(self, row: dict[str, Any]) -> str:
        return f"{self._sources[row['source']]}, line {row[LINE]}"

    def _check_overlaps(self) -> None:
        if pair := self._first_pair(_start < _end.shift()):
            rows = "".join(
                f"\n  {row['price']:g} for {row['length'] / 60:g} minutes: {self._place(row)}"
                for row in pair
            )
            raise InputError(
                f"two different prices for {clock_time(pair[1]['start'], pair[1]['offset'])}:"
                f"{rows}\nChoose a series with --where KEY=VALUE, check --timezone, or remove one."
            )

    def check_clock(self) -> None:
        """A market's clock changes by an hour at most, months apart, and not between two files."""
        change = _offset.diff() != 0
        soon = _start - pl.when(change).then(_start).forward_fill().shift() < 7 * DAY
        between = pl.col("source").diff() != 0
        odd = (_offset.diff().abs() > HOUR) | (_start == _end.shift()) & (soon | between)
        if pair := self._first_pair(change & odd):
            raise InputError(
                f"{self._place(pair[1])}: the UTC offset changes as no market's clock does, so "
                "where days begin is unknown: pass the market's zone with --timezone"
            )

    def _check_gaps(self) -> None:
        if pair := self._first_pair(_start > _end.shift()):
            before, after = pair
            raise InputError(
                f"no price from {clock_time(before['start'] + before['length'], before['offset'])} "
                f"until {clock_time(after['start'], after['offset'])} ({self._place(after)}). "
                "With --idle-gaps the battery idles through incomplete days."
            )

    def _whole_days(self) -> pl.DataFrame:
        """The rows without a first day that begins late or a last day that ends early."""
        opens = ((_start + _offset) % DAY == 0) | (_start == _end.shift())
        closes = ((_end + _offset) % DAY == 0) | (_end == _start.shift(-1))
        rows = self._rows.with_columns(
            day=(_start + _offset) // DAY,
            opens=opens.fill_null(False),
            closes=closes.fill_null(False),
        )
        first, last = rows.row(0, named=True), rows.row(-1, named=True)
        for name, row, whole in (("first", first, first["opens"]), ("last", last, last["closes"])):
            if not whole:
                rows = rows.filter(pl.col("day") != row["day"])
                self.notices.append(f"The {name} day, {_date(row['day'])}, is partial: left out.")
        if rows.is_empty():
            raise InputError(
                f"{self._sources[0]}: the prices from {clock_time(first['start'], first['offset'])}"
                f" to {clock_time(last['start'] + last['length'], last['offset'])} cover no whole "
                "day. Days begin at midnight in the market's zone, which --timezone sets."
            )
        return rows


def _cut(rows: pl.DataFrame) -> tuple[Day, ...]:
    numbers, starts, offsets, prices = (
        rows[name].to_numpy(writable=True) for name in ("day", "start", "offset", "price")
    )
    hours = rows["length"].to_numpy() / HOUR
    joined = (rows["opens"] & rows["closes"]).to_numpy()
    span = np.arange(numbers[0], numbers[-1] + 2)
    edges = np.searchsorted(numbers, span).tolist()
    return tuple(
        Day(_date(n), starts[a:b], offsets[a:b], hours[a:b], prices[a:b], b > a and bool(joined[a:b].all()))
        for n, a, b in zip(span.tolist(), edges, edges[1:], strict=False)
    )


def _date(number: int) -> dt.date:
    return dt.date(1970, 1, 1) + dt.timedelta(number)
