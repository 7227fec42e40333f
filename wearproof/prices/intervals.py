"""From times on the wall clock to intervals in UTC."""

import polars as pl

from reference.errors import InputError
from wearproof.prices.lengths import lengths_between
from wearproof.prices.messages import LINE, refuse_any
from wearproof.prices.options import Labels
from wearproof.prices.zones import Zone

_offset, _length, _wall = pl.col("offset"), pl.col("length"), pl.col("day") + pl.col("seconds")


def to_intervals(
    times: pl.DataFrame, labels: Labels, zone: Zone | None, notices: list[str]
) -> pl.DataFrame:
    """Each row's `start` in UTC and `length` in seconds. `zone` reads times with no offset."""
    times = times.with_columns(utc=_wall - _offset)
    if times["utc"].has_nulls():
        if zone is None:
            raise InputError(
                "its times name no zone: pass the market's with --timezone, such as "
                "Europe/Berlin, America/Chicago, UTC or +10:00"
            )
        times = _localised(times, labels, zone)
    times = times.sort("utc", descending=labels == Labels.END, maintain_order=True)
    if times["length"].has_nulls():
        times = times.with_columns(_length.fill_null(lengths_between(times, labels, notices)))
    start, offset = pl.col("utc"), _offset
    if labels == Labels.END:
        start = start - _length
        offset = pl.when(start == pl.col("utc").shift(-1)).then(offset.shift(-1)).otherwise(offset)
    return times.select(LINE, "price", _length, start=start, offset=offset)


def _localised(times: pl.DataFrame, labels: Labels, zone: Zone) -> pl.DataFrame:
    """Fill in `utc`, telling autumn's two hours apart by the file's marks or else its order."""
    once = zone.to_utc(_wall)
    # An end at the very moment that the clocks change may be written by either clock.
    early = (zone.to_utc(_wall - 1) + 1).fill_null(once) if labels == Labels.END else once
    late = zone.to_utc(_wall, "latest").fill_null(early)
    times = times.with_columns(once=once.fill_null(early), early=early, late=late)
    ambiguous, second = pl.col("early") != pl.col("late"), pl.col("repeated") == 1
    twice = times.with_row_index().filter(ambiguous, pl.col("utc").is_null())
    if not times.select(second.any() & ambiguous.filter(second).all()).item():
        twice = twice.filter(~pl.col("elapsed"))
        second = _second_by_order(_is_ascending(times, twice.filter(_wall.is_duplicated())))

    counted = pl.when("elapsed").then(zone.to_utc(pl.col("day")) + pl.col("seconds"))
    utc = times.select(pl.coalesce("utc", counted, "once")).to_series()
    chosen = (
        pl.when(second).then("late").when(_wall.is_duplicated()).then("early").otherwise("once")
    )
    utc.scatter(twice["index"], twice.select(chosen).to_series())
    problem = (
        f"is a time that {zone.name} skips. If the file keeps one offset all year, "
        "pass that offset, such as --timezone +01:00"
    )
    refuse_any(times, utc.is_null(), times["text"], problem)
    return times.with_columns(utc=utc)


def _second_by_order(ascending: bool) -> pl.Expr:
    """Which rows of autumn's repeated hour belong to its second pass."""
    by_turns = pl.int_range(pl.len()).over(_wall) % 2 == int(ascending)
    # An irregular time comes only once: it is in the second pass if the clock has stepped back.
    if ascending:
        after_step = (_wall < _wall.shift()).fill_null(False).cum_max()
    else:
        after_step = (_wall < _wall.shift(-1)).fill_null(False).cum_max(reverse=True)
    return pl.when(_wall.is_duplicated()).then(by_turns).otherwise(after_step.over("day"))


def _is_ascending(times: pl.DataFrame, twice: pl.DataFrame) -> bool:
    """Whether the rows run forward in time. Nothing else tells autumn's two hours apart."""
    steps = times.select(_wall.diff()).to_series()
    forward = int((steps > 0).sum()) / max(1, int((steps != 0).sum()))
    if 0.2 < forward < 0.8:
        problem = "comes twice as the clocks go back, and the rows are in no order that says which"
        refuse_any(twice, twice["index"] >= 0, twice["text"], f"{problem} is first: sort them")
    return forward > 0.5
