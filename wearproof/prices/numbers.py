"""From cells to numbers."""

import re

import polars as pl

from wearproof.prices.messages import refuse_any
from wearproof.prices.options import DecimalMark
from wearproof.prices.tables import Table

_LARGEST = 1e12
# A spreadsheet's errors begin with # in every language, but for LibreOffice's Err:502 and the like.
_BLANK = r"(?i)^(?:[-\u2013\u2014]+|n[/.]?[ae]\.?|nan|null|none|#\D.*|(?:err|fehler): ?\d{3})$"
_SHAPE = r"^[-+]?(?:[0-9]*|[1-9][0-9]{0,2}(?:[G' ][0-9]{3})+)(?:D[0-9]*)?(?:[eE][-+]?[0-9]+)?$"


def is_filled(cells: pl.Series) -> pl.Series:
    """Whether each cell holds anything but a way to say "no value"."""
    return ~cells.str.contains(_BLANK).fill_null(True)


def holds_numbers(cells: pl.Series) -> bool:
    return cells.str.contains(r"^\W*\d").any()


def read_numbers(table: Table, column: str, decimal: DecimalMark | None) -> pl.Series:
    """The column's numbers. One decimal mark must fit them all, and the other must not differ."""
    rows, cells = table.rows, table.rows[column]
    # Only where commas do not separate cells is 1.234 ever a thousand and more.
    if table.separator in (None, ",") and decimal != DecimalMark.COMMA:
        plain = cells.cast(pl.Float64, strict=False)
        if (plain.abs() <= _LARGEST).fill_null(False).all():
            return plain
    text = cells.str.normalize("NFKC")
    if unit := re.search(r" ?[^\d\s]+/[kM]Wh$", text[0] or ""):  # `units` reads the first row's
        text = text.str.strip_suffix(unit[0])
    text = text.str.replace_all(r" ?[$€£] ?", "").str.replace(r"^(\d.*)-$", "-$1")
    text = text.str.replace(r"^\((.*)\)$", "-$1").str.replace("^[\u2212\u2013]", "-")
    readings = {mark: _with_mark(text, mark) for mark in ([decimal] if decimal else DecimalMark)}
    mark = min(readings, key=lambda mark: readings[mark].null_count())
    values = readings[mark]
    refuse_any(rows, values.is_null(), cells, f"is not a number with a decimal {mark}")
    refuse_any(rows, values.abs() > _LARGEST, cells, "is too large")
    for other in readings.values():
        if not other.has_nulls():
            problem = "can be read two ways: pass --decimal point or --decimal comma"
            refuse_any(rows, other != values, cells, problem)
    return values


def _with_mark(text: pl.Series, mark: DecimalMark) -> pl.Series:
    point, group = ".," if mark == DecimalMark.POINT else ",."
    fits = text.str.contains(_SHAPE.replace("G", group).replace("D", f"[{point}]"))
    bare = text.str.replace_many([group, "'", " ", point], ["", "", "", "."])
    return pl.select(pl.when(fits).then(bare.cast(pl.Float64, strict=False))).to_series()
