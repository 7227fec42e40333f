"""A made-up market, to be written out in any publisher's layout and compared when read back."""

import datetime as dt
import io
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import repeat
from zoneinfo import ZoneInfo

import xlsxwriter


@dataclass(frozen=True)
class Slot:
    start: dt.datetime  # on the market's clock
    minutes: int
    period: int  # counted from 1 at midnight
    price: float

    @cached_property
    def utc(self):
        return self.start.astimezone(dt.UTC)

    @cached_property
    def utc_end(self):
        return self.utc + dt.timedelta(minutes=self.minutes)

    @cached_property
    def end(self):
        return self.utc_end.astimezone(self.start.tzinfo)

    @cached_property
    def as_read(self):
        offset, seconds = self.start.utcoffset().total_seconds(), round(60 * self.minutes)
        return self.start.toordinal(), self.utc.timestamp(), offset, seconds, self.price

    @property
    def hour_ending(self):
        return self.start.hour + 1

    @property
    def comma(self):
        return str(self.price).replace(".", ",")


@lru_cache(maxsize=1)
def market(first="2024-01-15", days=2, zone="Europe/Berlin", minutes=60):
    """Whole local days of prices that all differ, some of them negative. Shared: do not edit."""
    midnight = dt.datetime.fromisoformat(first).replace(tzinfo=ZoneInfo(zone))
    slots = []
    for day in range(days):
        start, end = ((midnight + dt.timedelta(day + n)).astimezone(dt.UTC) for n in (0, 1))
        for n in range((end - start) // dt.timedelta(minutes=minutes)):
            local = (start + dt.timedelta(minutes=n * minutes)).astimezone(midnight.tzinfo)
            slots.append(Slot(local, minutes, n + 1, 1.25 * len(slots) - 7.5))
    return slots


def plain(slot):
    return f"{slot.start.isoformat()},{slot.price}"


def local(slot):
    return f"{slot.start:%Y-%m-%d %H:%M},{slot.price}"


def text(slots, header="time,price", row=plain):
    return "\n".join([header, *map(row, slots)]) + "\n"


def workbook(**sheets):
    file = io.BytesIO()
    options = {"default_date_format": "yyyy-mm-dd hh:mm", "in_memory": True}
    with xlsxwriter.Workbook(file, options) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return file.getvalue()


def assert_reads_as(series, slots):
    read = []
    for day in series.days:
        columns = day.starts, day.offsets, (3600 * day.hours).round(), day.prices
        read += zip(repeat(day.date.toordinal()), *(column.tolist() for column in columns))
    assert read == [slot.as_read for slot in slots]
