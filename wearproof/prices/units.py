"""A price column's unit, and its prices per MWh."""

import re
from dataclasses import dataclass, replace

import polars as pl

from reference.errors import InputError
from wearproof.prices import vocabulary as words
from wearproof.prices.layout import named
from wearproof.prices.messages import choices, quote
from wearproof.prices.numbers import read_numbers
from wearproof.prices.options import PriceOptions
from wearproof.prices.publishers import Publisher
from wearproof.prices.tables import Table

_CODES = "EUR USD GBP AUD CAD NZD CHF DKK NOK SEK PLN CZK HUF RON BGN JPY INR KRW CNY BRL SGD ZAR"
_CURRENCIES = {
    rf"\b{code.lower()}(\b|o\b|ct?\b|o?cent|[km]wh)": code for code in _CODES.split()
} | {
    "€": "EUR",
    "円": "JPY",
    r"£|pence|\bp ?/ ?kwh": "GBP",
    r"\$|dollar": "$",
}
_PER = {"kWh": "kw ?h|kilo ?watt|квт|千瓦|/度", "MWh": "mw ?h|mega ?watt|мвт|兆瓦"}
_ENERGY = "|".join(_PER.values())
# "CT" and "GR" are also places, so a short word means cents only in brackets or before the energy.
_CENTS = re.compile(
    r"¢|\b(euro?|us)?c[eé]nt(s|imes?|imos?|esimi|avos?)?\b|\b(pence|paise|[øö]re)\b|[(\[](ct?|p)[)\]]"
    r"|\b(euro?|us)?(c|cts?|ceur|p|gbx|rp|snt|ore|gr)\.?€?( ?(/|per|pro|je)? ?k| ?/ ?m)wh"
)


@dataclass(frozen=True)
class Unit:
    currency: str | None
    per: str | None  # "MWh", "kWh" or, if a heading names both, "kWh or MWh"
    cents: bool

    @property
    def factor(self) -> float:
        """What turns a price in this unit into whole currency per MWh."""
        return (1000 if self.per == "kWh" else 1) / (100 if self.cents else 1)

    def __str__(self) -> str:
        money = " ".join(filter(None, [self.currency, "cents" if self.cents else None]))
        return f"{money} per {self.per or 'MWh (assumed)'}".strip()


def read_per_mwh(
    table: Table, column: str, publisher: Publisher, options: PriceOptions, notices: list[str]
) -> tuple[pl.Series, Unit]:
    """The prices, and the unit that they were written in. If none is stated, it is per MWh."""
    unit = _find_unit(table, column, publisher, options.unit)
    prices = read_numbers(table, column, options.decimal)
    small = (prices.abs() < 2).sum() > 0.9 * len(prices)  # as whole currency per kWh would be
    if unit.per is None and small and (prices != 0).any():
        advice = f"{quote(column)} has no unit, and values as small as prices per kWh: pass --unit"
        if column.lower() != "price":
            raise InputError(f"{advice} kWh or --unit MWh")
        notices.append(f"{advice} kWh if they are. They were read per MWh.")
    if unit == Unit(None, "kWh", cents=False) and not small and not options.unit:
        raise InputError(f"is {quote(column)} in cents? Pass --unit ct/kWh or --unit kWh")
    return (prices if unit.factor == 1 else (prices * unit.factor).round(9)), unit


def _read_unit(heading: str) -> Unit:
    """What `heading` says of a price's unit."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|_", " ", heading).casefold()
    energies = [name for name, spelling in _PER.items() if re.search(spelling, text)]
    currency = next((code for sign, code in _CURRENCIES.items() if re.search(sign, text)), None)
    return Unit(currency, " or ".join(energies) or None, bool(_CENTS.search(text)))


def _find_unit(table: Table, price: str, publisher: Publisher, stated: str | None) -> Unit:
    """The unit, each part of it from the nearest place that states it."""
    texts = [stated or "", table.heading(price)]
    if not stated and re.search(r"(?i)\bk(eur|usd|gbp|[€$£])|thousand|\btsd\b", texts[1]):
        raise InputError(f"is {quote(price)} in thousands per MWh? That is --unit kWh")
    if column := named(table, words.UNIT):
        units = table.rows[column].drop_nulls().unique().sort().to_list()
        if len(set(map(_read_unit, units))) > 1:
            listing = choices(units, joiner=", ")
            raise InputError(f"{quote(column)} holds {listing}. Choose one with --where KEY=VALUE")
        texts.append(units[0])
    for text in ("\n".join(map(str, table.rows.row(0))), table.title):
        texts.append(
            " ".join(re.findall(rf"(?i).{{0,20}}(?:[/_]|per|pro|je) ?(?:{_ENERGY})", text))
        )
    texts.append(publisher.unit)
    found = [_read_unit(text) for text in texts]
    if stated and not found[0].per:
        raise InputError(f"--unit {quote(stated)} names no energy: write EUR/MWh, ct/kWh or so")
    nearest = next((unit for unit in found if unit.per or unit.cents), Unit(None, None, False))
    if nearest.per not in ("MWh", "kWh") and (nearest.per or nearest.cents):
        raise InputError(f"is {quote(price)} per MWh or per kWh? Pass --unit, such as ct/kWh")
    currencies = sorted(filter(None, (unit.currency for unit in found)), key="$".__eq__)
    return replace(nearest, currency=next(iter(currencies), None))
