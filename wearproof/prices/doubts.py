"""Notices of prices that can be read, but are unlikely to be what the market paid."""

from collections.abc import Sequence

import polars as pl

from wearproof.prices.series import Day
from wearproof.prices.spellings import LOW_PRICE, low_price


def mostly_below(prices: pl.Series, limit: float, share: float = 0.9) -> bool:
    """Whether more than `share` of the prices other than zero are smaller than `limit`."""
    sizes = prices.filter(prices != 0).abs()
    return bool((sizes < limit).sum() > share * len(sizes))


def misfit(per_mwh: pl.Series, currency: str | None) -> str | None:
    """Whether the prices look a thousand times too "small" or too "large", or neither."""
    low = low_price(currency)
    # A real day of surplus power is mostly near zero too, but not in its dearest hours.
    if mostly_below(per_mwh, low) and mostly_below(per_mwh, 2 * low, share=0.98):
        return "small"
    if currency in LOW_PRICE and (per_mwh.abs() > 5000 * low).sum() > 0.9 * len(per_mwh):
        return "large"
    return None


def zero_days(days: Sequence[Day]) -> list[str]:
    """A notice if some day's prices are all zero, as some exports write a day not yet published."""
    dates = [str(day.date) for day in days if day.complete and not day.prices.any()]
    if not dates:
        return []
    listing = ", ".join(dates if len(dates) <= 10 else [*dates[:9], "...", dates[-1]])
    return [
        f"Days on which every price is zero: {len(dates)} ({listing}). They were read as prices. "
        "If they stand for prices that are missing or not yet published, remove those rows."
    ]
