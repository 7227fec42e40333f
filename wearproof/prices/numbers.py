"""From cells to numbers, and from a heading to a currency and a factor."""

import re
from dataclasses import dataclass

import polars as pl

from wearproof.prices.messages import refuse_any
from wearproof.prices.options import DecimalMark
from wearproof.prices.tables import Table

_LARGEST = 1e12
_BLANK = r"(?i)^(?:[-\u2013\u2014]+|#?n[/.]?[ae]\.?|#nv|nan|null|none)$"
_SHAPE = r"^[-+]?(?:[0-9]*|[1-9][0-9]{0,2}(?:[G' ][0-9]{3})+)(?:D[0-9]*)?(?:[eE][-+]?[0-9]+)?$"


def is_filled(cells: pl.Series) -> pl.Series:
    """Whether each cell holds anything but a way to say "no value"."""
    return ~cells.str.contains(_BLANK).fill_null(True)


def holds_numbers(cells: pl.Series) -> bool:
    return cells.str.contains(r"^\W*\d").any()


def read_numbers(table: Table, column: str, decimal: DecimalMark | None) -> pl.Series:
    """The column's numbers. One decimal mark must fit them all, and the other must not differ."""
    rows, cells = table.rows, table.rows[column]
    text = cells
    if cells.cast(pl.Float64, strict=False).has_nulls():
        text = cells.str.normalize("NFKC").str.replace_all(r" ?[$€£] ?", "")
        text = text.str.replace(r"^\((.*)\)$", "-$1").str.replace("^[\u2212\u2013]", "-")
    readings = {mark: _with_mark(text, mark) for mark in ([decimal] if decimal else DecimalMark)}
    mark = min(readings, key=lambda mark: readings[mark].null_count())
    values = readings[mark]
    refuse_any(rows, values.is_null(), cells, f"is not a number with a decimal {mark}")
    refuse_any(rows, values.abs() > _LARGEST, cells, "is too large")
    # Only where commas do not separate cells is 1.234 ever a thousand and more.
    points_are_decimal = table.separator in (None, ",") and not text.str.contains(",").any()
    for other in readings.values():
        if not other.has_nulls() and not points_are_decimal:
            problem = "can be read two ways: pass --decimal point or --decimal comma"
            refuse_any(rows, other != values, cells, problem)
    return values


def _with_mark(text: pl.Series, mark: DecimalMark) -> pl.Series:
    point, group = ".," if mark is DecimalMark.POINT else ",."
    fits = text.str.contains(_SHAPE.replace("G", group).replace("D", f"[{point}]"))
    bare = text.str.replace_many([group, "'", " ", point], ["", "", "", "."])
    return pl.select(pl.when(fits).then(bare.cast(pl.Float64, strict=False))).to_series()


@dataclass(frozen=True)
class Unit:
    currency: str | None
    per: str | None  # "MWh", "kWh" or, if a heading names both, "MWh or kWh"
    cents: bool

    @property
    def factor(self) -> float:
        """What turns a price in this unit into whole currency per MWh."""
        return (1000 if self.per == "kWh" else 1) / (100 if self.cents else 1)

    def __str__(self) -> str:
        money = " ".join(filter(None, [self.currency, "cents" if self.cents else None]))
        return f"{money} per {self.per}".strip()


_CODES = "EUR USD GBP AUD CAD NZD CHF DKK NOK SEK PLN CZK HUF RON BGN JPY INR KRW CNY BRL SGD ZAR"
_CURRENCIES = {code.lower(): code for code in _CODES.split()} | {
    "€": "EUR", "euro": "EUR", "euros": "EUR", "eurocent": "EUR", "£": "GBP", "p": "GBP",
    "pence": "GBP", "rp": "CHF", "yen": "JPY", "$": "$", "dollars": "$",
}  # fmt: skip
_CENTS = {"c", "ct", "cts", "cent", "cents", "eurocent", "¢", "p", "pence", "rp", "snt"}
_CENTS |= {"øre", "öre", "ore", "gr"}
_ENERGY = re.compile(r"([km])(?:w ?h|(?:ega|ilo) ?watt)")


def read_unit(heading: str) -> Unit:
    """What `heading` says of a price's unit."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|_", " ", heading).casefold()
    energies = {"MWh" if size == "m" else "kWh" for size in _ENERGY.findall(text)}
    # A lone letter is money only right before the energy, as in p/kWh.
    terms = re.findall(r"[€$£¢]|[^\W\d]{2,}|\b[cp](?= ?(?:/|per )? ?[km]wh)", text)
    terms = [_ENERGY.split(term)[0] for term in terms]
    found = sorted((_CURRENCIES[term] for term in terms if term in _CURRENCIES), key="$".__eq__)
    return Unit(next(iter(found), None), " or ".join(sorted(energies)) or None, bool(_CENTS & set(terms)))
