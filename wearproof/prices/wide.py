"""Tables whose time runs across the columns, or stands in part above them."""

import re
from dataclasses import replace

import polars as pl

from wearproof.prices import vocabulary as words
from wearproof.prices.layout import date_columns, named
from wearproof.prices.messages import LINE, NoPrices, choices
from wearproof.prices.tables import Table


def lengthen(table: Table) -> Table:
    """The table with a row for each interval, and its date in one column."""
    hours = [name for name in table.names if words.HOUR_HEADING.fullmatch(_as_written(name))]
    if len(hours) < words.FEWEST_HOURS:
        hours = []
    if not set(date_columns(table)) - set(hours):
        if dates := [name for name in table.names if words.DATED.fullmatch(_as_written(name))]:
            return _from_date_columns(table, dates)
        table = _with_date(table)
    if hours:
        rows = _stacked(table.rows, hours, "period").sort(LINE, maintain_order=True)
        return replace(table, rows=rows)
    return table


def _as_written(name: str) -> str:
    """A name without the number that tells it from its twin, as in autumn's repeated hour."""
    return re.sub(r" \(\d+\)$", "", name)


def _stacked(rows: pl.DataFrame, columns: list[str], name: str) -> pl.DataFrame:
    """The `columns` one under another as "price", with their headings under `name`."""
    others = [other for other in rows.columns if other not in (*columns, name, "price")]
    rows = rows.unpivot(columns, index=others, variable_name=name, value_name="price")
    return rows.with_columns(pl.col(name).replace(columns, list(map(_as_written, columns))))


def _from_date_columns(table: Table, dates: list[str]) -> Table:
    """Each row is an hour or a summary such as "Average"; or the dates carry their times."""
    rows, first = table.rows, table.names[0]
    hourly = pl.Series([bool(words.HOUR_HEADING.fullmatch(cell or "")) for cell in rows[first]])
    if hourly.sum() >= words.FEWEST_HOURS:
        rows = rows.filter(hourly)
    rows = _stacked(rows, dates, "date").drop_nulls("price")
    # What stands above or below the dates, such as a unit, holds for all the prices.
    notes = " ".join(dict.fromkeys(table.notes[date] for date in dates))
    return replace(table, rows=rows, notes={**table.notes, "price": notes})


def _with_date(table: Table) -> Table:
    """The table with a date from its year, month and day columns, or else from its title."""
    parts = [named(table, part) for part in (words.YEAR, words.MONTH, words.DAY)]
    if all(parts):
        date = pl.concat_str(parts, separator="-").str.replace_all(r"\.0\b", "")
        return replace(table, rows=table.rows.with_columns(date=date).drop(filter(None, parts)))
    dates = _delivery_dates(table.title)
    if len(dates) > 1:
        raise NoPrices(
            f"no column holds dates, and the text around the table has several: "
            f"{choices(dates, joiner=', ')}. Leave only the day of the prices there"
        )
    if dates and "date" not in table.names:
        return replace(table, rows=table.rows.with_columns(date=pl.lit(dates[0])))
    return table


def _delivery_dates(title: str) -> list[str]:
    """The title's dates, but for those that say when the file was made."""
    dates = []
    for line in title.splitlines():
        pieces = re.split(f"({words.DATE})", line)
        for before, date, after in zip(pieces[::2], pieces[1::2], pieces[2::2], strict=False):
            timed = re.match(rf"{words.BEFORE_CLOCK}(?!00?:00)\d\d?:\d\d", after)
            label = re.sub(r" (on|at|am|date)$", "", words.fold(before)).rpartition(" ")[2]
            if not timed and not words.BOOKKEEPING.match(label):
                dates.append(date)
    return list(dict.fromkeys(dates))
