"""Whatever could be read two ways is refused, and the flag that the message names settles it."""

import random
from dataclasses import replace
from zoneinfo import ZoneInfo

import pytest

from reference.errors import InputError
from tests.wearproof.prices.made_up import assert_reads_as, local, market, plain, text
from wearproof.prices.options import DateOrder, DecimalMark, Labels

SLOTS, FEBRUARY, AUTUMN = market(), market("2024-02-01"), market("2024-10-27", 1)
BERLIN = {"timezone": "Europe/Berlin"}
THOUSANDS = [replace(slot, price=1000.0 + slot.period) for slot in SLOTS]
SMALL = [replace(slot, price=125.0 * (slot.period % 8)) for slot in SLOTS]
FIXED = market("2024-03-31", 1, "Etc/GMT-1")


def stamp(slot):
    return slot.start.isoformat()


# fmt: off
DOUBTS = {  # the slots, the file, the flags so far, the message, the flags that settle it
    "zone": (SLOTS, "time,price", local, {}, "--timezone", BERLIN),
    "across midnight": (SLOTS, "time,price",
        lambda s: f"{s.start.astimezone(ZoneInfo('Asia/Kolkata')).isoformat()},{s.price}",
        {}, "--timezone", BERLIN),
    "price column is empty": (SLOTS, "time,other,price", lambda s: f"{plain(s)},", {}, "--column",
        {"column": "other"}),
    "unknown coin": (SLOTS, "time,price (¿re/kWh)", lambda s: f"{stamp(s)},{s.price / 10}",
        {}, "--unit", {"unit": "ct/kWh"}),
    "days of UTC times": (SLOTS, "time,price", lambda s: f"{s.utc.isoformat()},{s.price}",
        {}, "--timezone", BERLIN),
    "mixed offsets": (SLOTS, "time,price",
        lambda s: f"{(s.utc if s.period == 5 else s.start).isoformat()},{s.price}",
        {}, "--timezone", BERLIN),
    "skipped hour": (FIXED, "time,price", local, BERLIN, r"line 4.*--timezone \+01:00",
        {"timezone": "+01:00"}),
    "day first": (FEBRUARY, "time,price", lambda s: f"{s.start:%d/%m/%Y %H:%M},{s.price}",
        BERLIN, "line 2: '01/02/2024'.*--date-order", {"date_order": DateOrder.DAY_FIRST}),
    "month first": (FEBRUARY, "time,price", lambda s: f"{s.start:%m/%d/%y %H:%M},{s.price}",
        BERLIN, "--date-order", {"date_order": DateOrder.MONTH_FIRST}),
    "ends": (SLOTS, "time,price", lambda s: f"{s.end.isoformat()},{s.price}",
        {}, "--labels", {"labels": Labels.END}),
    "time columns": (SLOTS, "traded,delivered,price", lambda s: f"{s.end.isoformat()},{plain(s)}",
        {}, "(?s)--time-column.*traded.*delivered", {"time_column": "delivered"}),
    "a time that is the end": (SLOTS, "time,end,price",
        lambda s: f"{s.end.isoformat()},{s.end.isoformat()},{s.price}",
        {}, "--time-column", {"time_column": "end"}),
    "price columns": (SLOTS, "time,DE price,FR price", lambda s: f"{plain(s)},1.5",
        {}, "(?s)--column.*DE price.*FR price", {"column": "de"}),
    "part of two names": (SLOTS, "time,DE price,FR price", lambda s: f"{plain(s)},1.5",
        {"column": "price"}, "several", {"column": "DE PRICE"}),
    "no such column": (SLOTS, "time,price", plain, {"column": "cost"}, "(?s)cost.*'price'",
        {"column": None}),
    "not a price": (SLOTS, "time,Load (MW)", plain, {}, "--column", {"column": "load"}),
    "nodes": (SLOTS, "time,price,name", lambda s: f"{plain(s)},A\n{stamp(s)},1.5,B",
        {}, "--where.*\n  name: 'A', 'B'", {"where": {"NAME": "a"}}),
    "numbered runs": (SLOTS, "time,price,run", lambda s: f"{plain(s)},0\n{stamp(s)},1.5,1",
        {}, "run: '0', '1'", {"where": {"run": "0"}}),
    "no such node": (SLOTS, "time,price,name", lambda s: f"{plain(s)},A",
        {"where": {"name": "C"}}, "(?s)'C'.*'A'", {"where": {}}),
    "comma for thousands": (THOUSANDS, "time;price", lambda s: f"{stamp(s)};{s.price:,.0f}",
        {}, "'1,001'.*--decimal", {"decimal": DecimalMark.POINT}),
    "point for thousands": (THOUSANDS, "time;price", lambda s: f"{stamp(s)};1.{s.period:03}",
        {}, "--decimal", {"decimal": DecimalMark.COMMA}),
    "small values": (SMALL, "time,total", lambda s: f"{stamp(s)},{s.price / 1000}",
        {}, "--unit", {"unit": "kWh"}),
    "cents of what": (SLOTS, "time,price (ct)", lambda s: f"{stamp(s)},{s.price / 10}",
        {}, "--unit", {"unit": "ct/kWh"}),
    "thousands": (SLOTS, "time,price (kEUR/MWh)", lambda s: f"{stamp(s)},{s.price / 1000}",
        {}, "--unit kWh", {"unit": "kWh"}),
    "two units": (SLOTS, "time,price (EUR/MWh or ct/kWh)", plain, {}, "--unit",
        {"unit": "EUR/MWh"}),
    "not a unit": (SLOTS, "time,price", plain, {"unit": "EUR"}, "--unit", {"unit": "EUR/MWh"}),
    "not a zone": (SLOTS, "time,price", local, {"timezone": "../Berlin"}, "unknown time zone",
        {"timezone": "europe/berlin"}),
}
# fmt: on


@pytest.mark.parametrize("name", DOUBTS)
def test_doubt(read, name):
    slots, header, row, flags, message, more = DOUBTS[name]
    with pytest.raises(InputError, match=message):
        read(text(slots, header, row), **flags)
    assert_reads_as(read(text(slots, header, row), **flags | more), slots)


@pytest.mark.parametrize("name", ["day first", "ends", "comma for thousands"])
def test_an_option_may_be_plain_text(read, name):
    slots, header, row, flags, _, more = DOUBTS[name]
    ((key, value),) = more.items()
    assert_reads_as(read(text(slots, header, row), **flags, **{key: value.value}), slots)
    with pytest.raises(InputError, match=f"{key} is 'other'; choose"):
        read(text(slots, header, row), **{key: "other"})


@pytest.mark.parametrize("cell", ["about 5", "inf", "1e400", "1e13", "#12", "1.2.3", '"5,5"'])
def test_a_bad_price_names_its_line(read, cell):
    with pytest.raises(InputError, match="line 14: "):
        read("Title\n" + text(SLOTS).replace(",5.0\n", f",{cell}\n").replace("\n", "\n\n", 1))


@pytest.mark.parametrize("cell", ["", "soon", "2024-02-30T10:00+01:00", "2024-01-15T25:00+01:00"])
def test_a_bad_time_names_its_line(read, cell):
    with pytest.raises(InputError, match="line 12: "):
        read(text(SLOTS).replace(stamp(SLOTS[10]), cell), idle_gaps=True)


def test_shuffled_rows_need_offsets_in_the_repeated_hour(read):
    shuffled = random.Random(0).sample(AUTUMN, 25)
    assert_reads_as(read(text(shuffled)), AUTUMN)
    with pytest.raises(InputError, match="comes twice"):
        read(text(shuffled, row=local), **BERLIN)


def test_a_trading_day_that_begins_the_evening_before_is_refused(read):
    content = text(SLOTS, "date,time,price", lambda s: f"{s.start:%F},{s.utc:%R},{s.price}")
    with pytest.raises(InputError, match=r"line 3.*calendar date"):
        read(content, timezone="Europe/London")


def test_nodes_that_take_turns_are_not_one_series(read):
    with pytest.raises(InputError, match="Region: '15', '16'"):
        read(text(SLOTS, "time,price,Region", lambda s: f"{plain(s)},{s.start.day}"))


@pytest.mark.parametrize("row", [plain, lambda s: f"{s.start:%F},{s.price}"])
def test_daily_prices_are_refused(read, row):
    with pytest.raises(InputError, match="hourly or finer"):
        read(text(market(days=3)[::24], row=row), idle_gaps=True)
