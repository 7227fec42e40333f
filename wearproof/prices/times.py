"""From a table's time columns to each row's time on the wall clock."""

import re

import polars as pl

from reference.errors import InputError
from wearproof.prices import vocabulary as words
from wearproof.prices.layout import Layout, named, says_end, says_start
from wearproof.prices.lengths import with_stated_lengths, without_jitter
from wearproof.prices.messages import LINE, quote, refuse_any
from wearproof.prices.options import Labels, PriceOptions
from wearproof.prices.publishers import Publisher
from wearproof.prices.stamps import read_clocks, read_dates, split_stamps
from wearproof.prices.tables import Table
from wearproof.prices.zones import DAY, HOUR, Zone, zone_in

_day, _seconds, _offset, _length = map(pl.col, ("day", "seconds", "offset", "length"))
_wall = _day + _seconds


def read_times(
    table: Table, layout: Layout, publisher: Publisher, options: PriceOptions, notices: list[str]
) -> tuple[pl.DataFrame, Labels]:
    """Each row's `day` and `seconds` on the wall clock, and its `offset` and `length` if stated."""
    rows = table.rows
    times = _add_details(_moments(rows, layout, publisher, options), rows, layout)
    times = with_stated_lengths(without_jitter(times, notices))
    name = layout.clock or layout.date
    labels = options.labels or (Labels.END if says_end(name) else publisher.labels)
    if times["number"].count():
        refuse_any(rows, times["number"].is_null(), times["text"], "is not numbered like the rest")
        labels = labels or (Labels.START if times["number"].min() == 0 else Labels.END)
        hourly = name == named(table, words.HOUR) and (times["number"] <= 25).all()
        return _from_numbers(times, labels, 60 if hourly else publisher.period_minutes), labels
    if times["length"].count():
        labels = Labels.START
    labels = labels or (Labels.START if says_start(name) else None)
    times = _past_midnight(times, labels)
    return times, labels or _labels_from_shape(times)


def _moments(
    rows: pl.DataFrame, layout: Layout, publisher: Publisher, options: PriceOptions
) -> pl.DataFrame:
    def read(column: str, clocks: pl.Series | None = None) -> pl.DataFrame:
        dates, rest = split_stamps(rows[column])
        refuse_any(rows, dates.is_null(), rows[column], f"under {quote(column)} is not a date")
        day = read_dates(rows, dates, options.date_order, publisher.date_order)
        times = read_clocks(rows, rest if clocks is None else clocks)
        return times.with_columns(rows[LINE], day=day, text=rows[layout.clock or column])

    times = read(layout.date, _clock_cells(rows, layout, publisher))
    if layout.utc is None:
        return times
    offsets = times.select(_wall).to_series() - read(layout.utc).select(_wall).to_series()
    odd = (offsets.abs() > 14 * HOUR) | ((offsets - offsets[0]).abs() > HOUR)
    problem = f"is not {quote(layout.utc)} in local time. Choose one with --time-column"
    refuse_any(rows, odd, rows[layout.date], problem)
    return times.with_columns(offset=offsets)


def _add_details(times: pl.DataFrame, rows: pl.DataFrame, layout: Layout) -> pl.DataFrame:
    """Add what further columns say: an offset, the repeated hour, the interval's end."""
    if layout.zone:
        zones = rows[layout.zone].fill_null("")
        # One name throughout, such as CET, is a zone with its summer time: see `own_zone`.
        if zones.n_unique() > 1 or not zone_in(zones[0]):
            times = times.with_columns(_offset.fill_null(read_clocks(rows, zones)["offset"]))
    if layout.repeated:
        flags = rows[layout.repeated].str.contains("(?i)^(y|t|1)").fill_null(False)
        times = times.with_columns(repeated=flags.cast(pl.Int64))
    if layout.end:
        ends = rows[layout.end] if layout.clock else split_stamps(rows[layout.end])[1]
        times = times.with_columns(until=read_clocks(rows, ends.fill_null("?"))["seconds"])
    return times.with_columns(elapsed=False)


def _clock_cells(rows: pl.DataFrame, layout: Layout, publisher: Publisher) -> pl.Series | None:
    if layout.clock is None:
        return None

    def whole(column: str) -> pl.Series:
        return rows[column].str.strip_suffix(".0")

    cells = whole(layout.clock)
    if publisher.repeated_hour:
        cells = cells.replace(publisher.repeated_hour, "2x")
    if layout.part:
        cells = cells + "q" + whole(layout.part)
    if layout.minute:
        cells = cells + ":" + whole(layout.minute).str.zfill(2)
    refuse_any(rows, cells.is_null(), rows[layout.date], "has a price but no time of day")
    return cells


def _from_numbers(times: pl.DataFrame, labels: Labels, minutes: int | None) -> pl.DataFrame:
    number, part = pl.col("number"), pl.col("part")
    shift = int(labels == Labels.START)
    count = number + shift
    if times["part"].count():
        times = times.with_columns(part + ((part.min() == 0) & (part.max() > 0)))
        times = times.with_columns(length=HOUR // part.max().clip(1))
        seconds = (count - 1) * HOUR + part * _length
    else:
        # The most periods that any day so far has had tells their length.
        most = count.cum_max().over(order_by=[_day, -count])
        length = pl.when(most <= 25).then(60).when(most <= 50).then(30).when(most <= 100).then(15)
        times = times.with_columns(length=60 * pl.lit(minutes).fill_null(length.otherwise(5)))
        seconds = count * _length
    times = times.with_columns(seconds=seconds - _length * shift, length=_length.cast(pl.Int64))
    times = _past_midnight(times, labels)
    # A day that ends at 23 or 25 hours is counted from midnight, not read off the clock.
    counted = ((_seconds + _length * shift).max() != DAY) & (_seconds.n_unique() == pl.len())
    return times.with_columns(elapsed=counted.over(_day))


def _past_midnight(times: pl.DataFrame, labels: Labels | None) -> pl.DataFrame:
    """Deal with days that list 00:00 after 23:00 under one date."""
    step = _seconds.diff()
    wraps = times.select((_day.diff() == 0) & (step < -DAY / 2)).to_series().fill_null(False)
    if not 0 < wraps.sum() <= times["day"].n_unique():
        return times
    orderly = ((step > 0) & (_day.diff() == 0)).mean() > 0.8
    if not times.select(orderly & _wall.is_unique().filter(wraps).all()).item():
        return times
    closes = times.select((_seconds == 0) & _day.ne_missing(_day.shift(-1))).to_series()
    if labels == Labels.START or (wraps & ~closes).any():
        problem = "follows a later time under the same date: give each row its calendar date"
        refuse_any(times, wraps, times["text"], problem)
    return times.with_columns(seconds=pl.when(wraps).then(DAY).otherwise(_seconds))


def _labels_from_shape(times: pl.DataFrame) -> Labels:
    """Times are starts, unless they are laid out as ends would be."""
    last = times["text"].filter(times["seconds"] == DAY)  # a spreadsheet's midnights drift
    if not last.str.contains("59:59").all() and times["seconds"].min() != 0:
        return Labels.END
    walls = times.select(_wall.unique().sort()).to_series()
    if len(walls) > 1:
        opens_late = walls[0] % DAY == walls[1] - walls[0] <= HOUR
        # A real-time file's first interval may be short, but its last still ends at midnight.
        usual = walls.diff().drop_nulls().sort()[(len(walls) - 1) // 2]
        opens_late |= 0 < walls[0] % DAY <= min(2 * usual - 1, HOUR) and walls[-1] % DAY == 0
        if opens_late and (2 * walls[-1] - walls[-2]) % DAY:
            raise InputError(
                "its times begin one interval after midnight, so they may be the intervals' "
                "ends: pass --labels end or --labels start"
            )
    return Labels.START


def own_zone(table: Table, layout: Layout) -> Zone | None:
    """The zone that the table names for its times."""
    texts = [table.heading(name) for name in (layout.clock, layout.date) if name]
    texts += table.rows[layout.zone].drop_nulls().head(1).to_list() if layout.zone else []
    texts += re.findall(r"(?i)(?:time ?zone|zeitzone|times? (?:are|in))\b.*", table.title)
    for line in re.findall(r"(?i).*(?:time|zeit|hour|utc|gmt).*", table.title):
        # The zone of the moment at which a file was made says nothing of its rows.
        if not (re.search(r"(?<![-+\d])\d+:\d\d", line) or words.BOOKKEEPING.search(line.lower())):
            texts.append(line)
    return next(filter(None, map(zone_in, texts)), None)


def mend_offsets(times: pl.DataFrame, notices: list[str]) -> pl.DataFrame:
    """Give a few rows that lie between others of one offset that offset."""
    before = _offset.shift(12).fill_null(_offset.first())
    after = _offset.shift(-12).fill_null(_offset.last())
    offset = pl.when(before == after).then(before).otherwise(_offset)
    mended = times.with_columns(offset=offset.over(order_by=_wall))
    if count := (mended["offset"] != times["offset"]).sum():
        notices.append(f"rows with a stray UTC offset, read by their clock time: {count}.")
    return mended
