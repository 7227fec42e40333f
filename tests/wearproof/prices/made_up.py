"""A made-up market, to be written out in any publisher's layout and compared when read back."""

import datetime as dt
from dataclasses import dataclass
from zoneinfo import ZoneInfo


@dataclass(frozen=True)
class Slot:
    start: dt.datetime  # on the market's clock
    minutes: int
    period: int  # counted from 1 at midnight
    price: float

    @property
    def utc(self):
        return self.start.astimezone(dt.UTC)

    @property
    def utc_end(self):
        return self.utc + dt.timedelta(minutes=self.minutes)

    @property
    def end(self):
        return self.utc_end.astimezone(self.start.tzinfo)

    @property
    def hour_ending(self):
        return self.start.hour + 1

    @property
    def comma(self):
        return str(self.price).replace(".", ",")


def market(first="2024-01-15", days=2, zone="Europe/Berlin", minutes=60):
    """Whole local days of prices that all differ, some of them negative."""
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


def assert_reads_as(series, slots):
    read = [
        (day.date, start, offset, round(60 * hours), price)
        for day in series.days
        for start, offset, hours, price in zip(
            day.starts, day.offsets, day.hours, day.prices, strict=True
        )
    ]
    assert read == [
        (s.start.date(), s.utc.timestamp(), s.start.utcoffset().total_seconds(), s.minutes, s.price)
        for s in slots
    ]
