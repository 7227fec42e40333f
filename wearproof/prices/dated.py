"""A table of one price per MWh a day, such as advice, read as tolerantly as prices."""

import datetime as dt
import re
from pathlib import Path

import polars as pl

from reference.errors import InputError
from wearproof.files.places import inside
from wearproof.prices.files import read_tables
from wearproof.prices.layout import date_columns
from wearproof.prices.messages import choices, refuse_any
from wearproof.prices.numbers import holds_numbers, read_numbers
from wearproof.prices.options import PriceOptions
from wearproof.prices.stamps import read_dates, split_stamps

_OTHER_UNIT = re.compile(r"kwh|(?<![a-z])(?:ct|cents?|pence)(?![a-z])", re.IGNORECASE)


def read_dated_values(path: Path, options: PriceOptions) -> dict[dt.date, float]:
    """Each date's number, in order of date. Only `date_order` and `decimal` of `options` apply."""
    tables = [table for table in read_tables(path).values() if table]
    with inside(path):
        if len(tables) != 1:
            raise InputError(f"expected one table of dates and numbers, found {len(tables)}")
        table, rows = tables[0], tables[0].rows
        if other := _OTHER_UNIT.search(" ".join([table.title, *map(table.heading, table.names)])):
            raise InputError(f"it names {other[0]!r}; give the numbers in currency per MWh")
        dated = date_columns(table)
        numeric = [name for name in table.names if name not in dated and holds_numbers(rows[name])]
        if len(dated) != 1 or len(numeric) != 1:
            listing = choices(table.names, joiner=", ")
            raise InputError(f"expected one column of dates and one of numbers among {listing}")
        dates = split_stamps(rows[dated[0]])[0]
        refuse_any(rows, dates.is_null(), rows[dated[0]], "is not a date")
        days = read_dates(rows, dates, options.date_order, None)
        refuse_any(rows, ~days.is_first_distinct(), dates, "comes twice")
        values = read_numbers(table, numeric[0], options.decimal)
    return dict(sorted(zip(pl.from_epoch(days).dt.date(), values, strict=True)))
