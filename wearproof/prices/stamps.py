"""From cells to dates and times of day.

Polars cuts each cell into a date and the rest. Twenty years hold only a few thousand different
dates and a few hundred different times of day, so Python reads each of them once.
"""

import datetime as dt
import re
from typing import NamedTuple

import polars as pl

from wearproof.prices import vocabulary as words
from wearproof.prices.messages import refuse_any
from wearproof.prices.options import DateOrder
from wearproof.prices.zones import DAY, HOUR, read_offset

_EXCEL_1970 = 25569
_CLOCK = re.compile(
    r"(\d\d?)(?:[:.h]?([0-5]\d)(?::?([0-5]\d(?:\.\d+)?))?)? ?(?:([ap])\.?m\.?|uhr|h)?"
    r" ?\(?(.*?)\)?(?:(?<=\d)\[.*\])?"
)


class Clock(NamedTuple):
    """A time of day in `seconds`, or the `number` of an hour or period and its `part`."""

    seconds: int | None = None
    offset: int | None = None
    until: int | None = None  # where a range ends, in seconds
    number: int | None = None
    part: int | None = None
    repeated: bool = False


def split_stamps(cells: pl.Series) -> tuple[pl.Series, pl.Series]:
    """Each cell's date, null if it has none, and what follows the date."""
    if cells.str.contains(f"^{words.EPOCH}$").all():
        cells = _spelled(cells.str.head(10).cast(pl.Int64)) + "Z"
    elif cells.str.contains(f"^{words.SERIAL}$").all():
        days = cells.str.replace(",", ".").cast(pl.Float64) - _EXCEL_1970
        cells = _spelled((days * 1440).round().cast(pl.Int64) * 60)
    dates = cells.str.extract(f"^{words.DATE}", 0)
    rest = pl.select(pl.lit(cells).str.strip_prefix(pl.lit(dates))).to_series()
    return dates, rest.str.replace(f"(?: [-\u2013] | to |/){words.DATE}[T,]?", " - ")


def _spelled(seconds: pl.Series) -> pl.Series:
    return pl.from_epoch(seconds).dt.to_string("%Y-%m-%d %H:%M:%S")


def read_dates(
    rows: pl.DataFrame, cells: pl.Series, stated: DateOrder | None, usual: DateOrder | None
) -> pl.Series:
    """Each date's midnight in seconds. The order is `stated`, or proved, or else the `usual`."""
    texts = cells.unique().to_list()
    if usual is None and all("." in text for text in texts):
        usual = DateOrder.DAY_FIRST
    orders = [stated] if stated else sorted(DateOrder, key=lambda order: order != usual)
    readings = [{text: _midnight(text, order) for text in texts} for order in orders]
    best, *others = sorted(readings, key=lambda reading: list(reading.values()).count(None))
    days = cells.replace_strict(best, return_dtype=pl.Int64)
    refuse_any(rows, days.is_null(), cells, "is not a date from 1971 to 2099, read like the rest")
    if others and usual is None and None not in others[0].values():
        differs = days != cells.replace_strict(others[0], return_dtype=pl.Int64)
        problem = "may have its day or its month first: pass --date-order dmy or --date-order mdy"
        refuse_any(rows, differs, cells, problem)
    # Excel converts the dates that it can read with day and month swapped, and leaves the rest.
    converted = [text for text in texts if re.match(r"\d{4}-", text)]
    if len(converted) < len(texts) and all(int(text[-2:].strip("-")) <= 12 for text in converted):
        problem = "is written unlike other dates: a spreadsheet may have swapped day and month"
        refuse_any(rows, cells.is_in(converted), cells, problem)
    return days


def _midnight(text: str, order: DateOrder) -> int | None:
    numbers = re.findall(r"\d+", text)
    if len(numbers) == 1:
        year, month, day = numbers[0][:4], numbers[0][4:6], numbers[0][6:]
    elif len(numbers) == 2:
        day, year = numbers
        found = (
            n for n, name in enumerate(words.MONTHS.split(), 1) if re.search(name, text.lower())
        )
        month = str(next(found, 0))
    elif len(numbers[0]) == 4:
        year, month, day = numbers
    elif order == DateOrder.DAY_FIRST:
        day, month, year = numbers
    else:
        month, day, year = numbers
    try:
        date = dt.date(int(year) + (2000 if len(year) == 2 else 0), int(month), int(day))
    except ValueError:
        return None
    return (date - dt.date(1970, 1, 1)).days * DAY if 1970 < date.year < 2100 else None


def read_clocks(rows: pl.DataFrame, cells: pl.Series) -> pl.DataFrame:
    """A `Clock` for each cell."""
    if cells.str.contains(r"^\d{1,4}$").all() and (cells.str.len_bytes() == 4).any():
        cells = cells.str.zfill(4)  # a spreadsheet makes 15 of 0015
    texts = cells.unique().to_list()
    # In 00:00-01:00 the second half is an offset, unless it takes too many values to be one.
    endings = {match[1] for text in texts if (match := re.search(r"\d-(\d[\d:]*)$", text))}
    clocks = {text: read_clock(text, tight_range=len(endings) > 4) for text in texts}
    unread = [text for text, clock in clocks.items() if clock is None]
    refuse_any(rows, cells.is_in(unread), cells, "is not a time of day")
    schema = dict.fromkeys(Clock._fields, pl.Int64)
    known = pl.DataFrame(list(clocks.values()), schema=schema, orient="row")
    return known[cells.replace_strict(texts, range(len(texts)), return_dtype=pl.UInt32)]


def read_clock(text: str, *, tight_range: bool = False) -> Clock | None:
    whole = " ".join(text.lower().split())
    text = re.sub(f"^{words.BEFORE_CLOCK}", "", whole)
    if match := words.NUMBERED.fullmatch(whole) or words.NUMBERED.fullmatch(text):
        part = int(match[3]) if match[3] else None
        return Clock(number=int(match[1]), part=part, repeated=match[2] in ("b", "x", "*"))
    first, *last = re.split(" ?[-\u2013] ?" if tight_range else " - | ?\u2013 ?", text, maxsplit=1)
    start = _instant(first)
    if not last or start is None:
        return start
    end = _instant(last[0])
    return end and start._replace(until=end.seconds)


def _instant(text: str) -> Clock | None:
    match = _CLOCK.fullmatch(text if text[:1].isdigit() else f"00:00 {text}")
    if match is None:
        return None
    hour, minute, second, half, zone = match.groups()
    hours = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
    seconds = hours * HOUR + int(minute or 0) * 60 + round(float(second or 0))
    offset = read_offset(zone)
    return None if seconds > DAY or (zone and offset is None) else Clock(seconds, offset)
