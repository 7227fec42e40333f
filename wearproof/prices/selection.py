"""Choosing one series in a table: its rows, its price column and that column's unit."""

import re
from dataclasses import replace

import polars as pl

from reference.errors import InputError
from wearproof.prices import vocabulary as words
from wearproof.prices.layout import Layout, date_columns, named
from wearproof.prices.messages import NoPrices, choices, quote
from wearproof.prices.numbers import Unit, holds_numbers, read_unit
from wearproof.prices.publishers import Publisher
from wearproof.prices.tables import Table


def find_column(table: Table, wanted: str, flag: str) -> str:
    """The column called `wanted`, in any case and spacing, or the one whose name contains it."""
    key, names = words.squash(wanted), table.names
    found = (
        [name for name in names if name == wanted]
        or [name for name in names if words.squash(name) == key]
        or [name for name in names if key in words.squash(name)]
    )
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(f"{flag} {quote(wanted)} fits several columns:\n  {choices(found)}")
    raise NoPrices(f"{flag} {quote(wanted)} fits none of the columns:\n  {choices(names)}")


def keep_rows(table: Table, key: str, value: str) -> Table:
    name = find_column(table, key, "--where")
    cells = table.rows[name].fill_null("")
    kept = cells == value
    if not kept.any():
        kept = cells.str.to_lowercase() == value.strip().lower()
    if not kept.any():
        values = choices(cells.unique().sort().to_list())
        raise NoPrices(f"no row has {quote(value)} under {quote(name)}. It has:\n  {values}")
    return replace(table, rows=table.rows.filter(kept))


def price_column(table: Table, layout: Layout, publisher: Publisher) -> str:
    times = {*layout.columns, *date_columns(table)}
    others = [name for name in table.names if name not in times]
    numeric = [name for name in others if holds_numbers(table.rows[name])]
    found = (
        [name for name in numeric if re.match(publisher.column or "$", name, re.IGNORECASE)]
        or [name for name in numeric if _is_price(table.heading(name), name)]
        or [name for name in numeric if not words.COUNTER.fullmatch(words.fold(name))]
    )
    if not found:
        raise NoPrices(f"no column holds prices. The columns are:\n  {choices(table.names)}")
    heading = table.heading(found[0])
    doubtful = words.NOT_PRICE.search(words.fold(heading)) and not _is_price(heading, found[0])
    if len(found) > 1 or (doubtful and not publisher.column):
        raise InputError(f"which column is the price? Name it with --column:\n  {choices(found)}")
    return found[0]


def _is_price(heading: str, name: str) -> bool:
    per_energy = re.search(r"(?i)(/|per|eur|usd|gbp)[ _]?[km]wh", heading)
    return bool(per_energy or words.PRICE.search(words.fold(name)))


def check_one_series(table: Table, layout: Layout, price: str) -> None:
    """Refuse rows of several nodes or products, and list the columns that tell them apart."""
    rows, times = table.rows, layout.columns
    others = [name for name in table.names if name not in (*times, price, *date_columns(table))]
    varied = [name for name in others if rows[name].n_unique() > 1]
    keys = [name for name in varied if words.PLACE.fullmatch(words.fold(name))]
    # Autumn's repeated hour alone gives at most 2 rows in 25 the same time.
    if varied and (shared := rows.select(times).is_duplicated()).sum() > len(rows) / 10:
        clashing = rows.filter(shared)
        distinct = clashing.select(times).n_unique()
        keys += [
            name
            for name in sorted(varied, key=lambda name: holds_numbers(rows[name]))
            if name not in keys
            and not rows[name].str.contains(r"^-?\d+[.,]\d+$").any()
            and clashing.select(*times, name).n_unique() > distinct
        ]
    if keys:
        values = (rows[key].unique().sort().to_list() for key in keys[:8])
        lines = (choices(some, limit=20, joiner=", ") for some in values)
        listing = "".join(f"\n  {key}: {line}" for key, line in zip(keys, lines, strict=False))
        raise InputError(f"it holds several series. Choose one with --where KEY=VALUE:{listing}")


def place_of(table: Table) -> str | None:
    """The zone or node that the table says its prices are for."""
    if column := named(table, words.PLACE):
        return str(table.rows[column].drop_nulls()[0])
    return next((name for name in table.names if name.upper().startswith("BZN|")), None)


def find_unit(table: Table, price: str, publisher: Publisher, stated: str | None) -> Unit:
    """The unit, each part of it from the nearest place that states it."""
    texts = [stated or "", table.heading(price)]
    if column := named(table, words.UNIT):
        units = table.rows[column].drop_nulls().unique().sort().to_list()
        if len(set(map(read_unit, units))) > 1:
            listing = choices(units, joiner=", ")
            raise InputError(f"{quote(column)} holds {listing}. Choose one with --where KEY=VALUE")
        texts.append(units[0])
    in_title = re.findall(r"(?i)\S+ ?(?:/|per) ?[km]wh", table.title)
    texts += [" ".join(in_title), publisher.unit]
    found = [read_unit(text) for text in texts]
    if stated and not found[0].per:
        raise InputError(f"--unit {quote(stated)} names no energy: write EUR/MWh, ct/kWh or so")
    nearest = next((unit for unit in found if unit.per or unit.cents), Unit(None, None, False))
    if nearest.per not in ("MWh", "kWh") and (nearest.per or nearest.cents):
        raise InputError(f"is {quote(price)} per MWh or per kWh? Pass --unit, such as ct/kWh")
    currencies = sorted(filter(None, (unit.currency for unit in found)), key="$".__eq__)
    return replace(nearest, currency=next(iter(currencies), None))
