"""From price files to a series: the steps in order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from reference.errors import InputError
from wearproof.prices import selection
from wearproof.prices.days import Timeline
from wearproof.prices.files import read_tables
from wearproof.prices.intervals import mend_offsets, own_zone, read_times, to_intervals
from wearproof.prices.layout import Layout, find_layout, lengthen
from wearproof.prices.messages import LINE, NoPrices, choices, inside, quote
from wearproof.prices.numbers import is_filled, read_numbers
from wearproof.prices.options import PriceOptions
from wearproof.prices.publishers import Publisher, recognise
from wearproof.prices.series import Day, PriceSeries, Reading
from wearproof.prices.stamps import split_stamps
from wearproof.prices.tables import Table
from wearproof.prices.zones import DAY, HOUR, UTC, Zone, named_zone

__all__ = ["Day", "PriceSeries", "read_prices"]


@dataclass(frozen=True)
class _Part:
    """The intervals of one table."""

    rows: pl.DataFrame
    reading: Reading
    currency: str | None
    place: str | None


def read_prices(paths: Sequence[Path], options: PriceOptions | None = None) -> PriceSeries:
    """One series from all the files, in time order. Whatever is in doubt raises `InputError`."""
    options = options or PriceOptions()
    if not paths:
        raise InputError("no price file was given")
    market = named_zone(options.timezone) if options.timezone else None
    notices: list[str] = []
    parts = [part for path in paths for part in _read_file(Path(path), options, market, notices)]
    readings = tuple(part.reading for part in parts)
    rows = pl.concat(part.rows.with_columns(source=n) for n, part in enumerate(parts))
    if market is None and (rows["offset"] == 0).all():
        _check_utc_days(rows, readings[0].source)
        notices.append("Days are UTC days. If the market's are not, pass --timezone.")
    if len(places := sorted({part.place for part in parts if part.place})) > 1:
        notices.append(f"The files are for different places: {choices(places, joiner=', ')}.")
    timeline = Timeline(rows, [reading.source for reading in readings])
    if market is None:
        timeline.check_clock()
    days = timeline.days(idle_gaps=options.idle_gaps)
    return PriceSeries(days, _currency(parts), (*notices, *timeline.notices), readings)


def _read_file(
    path: Path, options: PriceOptions, market: Zone | None, notices: list[str]
) -> list[_Part]:
    parts, refusals = [], []
    for source, table in sorted(read_tables(path).items(), key=lambda item: item[1] is None):
        remarks: list[str] = []
        try:
            with inside(source):
                parts.append(_read_table(source, table, options, market, remarks))
            notices += [f"{source}: {remark}" for remark in remarks]
        except NoPrices as refusal:
            refusals.append(refusal)
            notices.append(f"Left out {str(refusal).splitlines()[0].partition('. ')[0]}")
    if not parts:
        raise refusals[0]
    return parts


def _read_table(
    source: str, table: Table | None, options: PriceOptions, market: Zone | None, notices: list[str]
) -> _Part:
    if table is None:
        raise NoPrices("found no rows that hold a date and a price")
    publisher, table = recognise(table)
    table = lengthen(table)
    for key, value in options.where.items():
        table = selection.keep_rows(table, key, value)
    chosen = options.time_column and selection.find_column(table, options.time_column, "--time-column")
    layout = find_layout(table, publisher, chosen)
    if options.column:
        column = selection.find_column(table, options.column, "--column")
    else:
        column = selection.price_column(table, layout, publisher)
    table = _priced_rows(table, layout, column, notices)
    selection.check_one_series(table, layout, column)

    unit = selection.find_unit(table, column, publisher, options.unit)
    prices = read_numbers(table, column, options.decimal)
    if unit.per is None:
        _check_scale(prices, column, notices)
    elif unit.factor != 1:
        prices = (prices * unit.factor).round(9)

    times, labels = read_times(table, layout, publisher, options)
    if publisher.stray_offsets:
        times, mended = mend_offsets(times)
        if mended:
            notices.append(f"rows with a stray UTC offset, read by their clock time: {mended}.")
    clock, zone = _zones(own_zone(table, layout), publisher, market, times["offset"].has_nulls())
    rows = to_intervals(times.with_columns(price=prices), labels, clock)
    if zone:
        rows = rows.with_columns(offset=zone.offset(pl.col("start")))
    reading = Reading(
        source=source,
        publisher=publisher.name,
        column=column,
        unit=str(unit if unit.per else f"{replace(unit, per='MWh')} (assumed)"),
        time=f"{', '.join(layout.columns)}: interval {labels}s"
        + (f" in {clock.name}" if clock and times["offset"].has_nulls() else ", with UTC offsets"),
        zone=zone.name if zone else "the file's UTC offsets",
    )
    return _Part(rows, reading, unit.currency, selection.place_of(table))


def _zones(
    own: Zone | None, publisher: Publisher, market: Zone | None, bare: bool
) -> tuple[Zone | None, Zone | None]:
    """The zone that reads times without an offset, and the zone whose days count."""
    usual = named_zone(publisher.zone) if publisher.zone else None
    return own or usual or market, market or usual or (own if bare or own != UTC else None)


def _priced_rows(table: Table, layout: Layout, column: str, notices: list[str]) -> Table:
    """The table without rows that have no price, and without a footer such as a total."""
    rows = table.rows
    filled = is_filled(rows[column])
    if not filled.any():
        raise NoPrices(f"the column {quote(column)} holds no prices")
    tail = rows.tail(20)
    dated = tail[LINE].filter(split_stamps(tail[layout.date])[0].is_not_null())
    footer = rows[LINE] > (dated if len(dated) else tail[LINE])[-1]
    if (footer & filled).any():
        notices.append(f"left out the footer from line {rows[LINE].filter(footer)[0]}.")
    last = rows[LINE].filter(filled & ~footer).max()
    if unpublished := ((rows[LINE] > last) & ~footer & rows[layout.date].is_not_null()).sum():
        notices.append(f"rows at the end with no price yet, left out: {unpublished}.")
    return replace(table, rows=rows.filter(filled & ~footer))


def _check_scale(prices: pl.Series, column: str, notices: list[str]) -> None:
    """With no unit stated, prices are per MWh, unless they look like prices per kWh."""
    if (prices != 0).any() and (prices.abs() < 2).mean() > 0.9:
        advice = "has no unit, and values as small as prices per kWh: pass --unit"
        if column.lower() != "price":
            raise InputError(f"{quote(column)} {advice} kWh or --unit MWh")
        notices.append(f"{quote(column)} {advice} kWh if they are. They were read per MWh.")


def _check_utc_days(rows: pl.DataFrame, source: str) -> None:
    """Refuse UTC times that cover whole days of some other zone."""
    start = pl.col("start")
    first, last = rows.select(a=start.min(), b=(start + pl.col("length")).max()).row(0)
    if first % DAY and last % DAY and (last - first + HOUR) % DAY <= 2 * HOUR:
        raise InputError(
            f"{source}: its times are in UTC but its days are not: pass the market's zone with "
            "--timezone, such as Europe/Berlin, or --timezone UTC"
        )


def _currency(parts: Sequence[_Part]) -> str | None:
    sources = {part.currency: part.reading.source for part in parts if part.currency}
    if "$" in sources and any(code.endswith("D") for code in sources):
        del sources["$"]
    if len(sources) > 1:
        listing = "".join(f"\n  {code}: {source}" for code, source in sources.items())
        raise InputError(f"the files are in different currencies:{listing}")
    return next(iter(sources), None)
