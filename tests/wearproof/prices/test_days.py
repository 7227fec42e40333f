"""Joining files, gaps, partial days, and what `wearproof prices` prints."""

import subprocess
import sys

import pytest

from reference.errors import InputError
from tests.wearproof.prices.made_up import assert_reads_as, local, market, plain, text

SLOTS = market(days=4)


def test_files_join_in_time_order_and_may_overlap(read):
    series = read(text(SLOTS[40:]), text(SLOTS[:48]))
    assert_reads_as(series, SLOTS)
    assert "left out: 8" in series.notices[0]


def test_two_prices_for_one_interval_name_both_lines(read):
    with pytest.raises(InputError, match=r"(?s)2024-01-15 10:00\+01:00.*line 12.*99.*line 98"):
        read(text(SLOTS) + f"{SLOTS[10].start.isoformat()},99")


def test_two_resolutions_for_one_day_are_refused(read):
    with pytest.raises(InputError, match="two different prices"):
        read(text(SLOTS), text(market(minutes=15)))


def test_currencies_do_not_mix(read):
    with pytest.raises(InputError, match=r"(?s)EUR.*GBP"):
        read(text(SLOTS[:24], "time,price (EUR)"), text(SLOTS[24:], "time,price (GBP)"))


def test_files_of_different_places_get_a_notice(read):
    first = text(SLOTS[:24], "time,price,area", lambda slot: f"{plain(slot)},DE-AT-LU")
    second = text(SLOTS[24:], "time,price,area", lambda slot: f"{plain(slot)},DE-LU")
    assert "'DE-AT-LU', 'DE-LU'" in read(first, second).notices[0]


def test_files_on_different_clocks_need_the_zone(read):
    files = text(SLOTS[:24]), text(SLOTS[24:], row=lambda s: f"{s.utc.isoformat()},{s.price}")
    with pytest.raises(InputError, match="--timezone"):
        read(*files)
    assert_reads_as(read(*files, timezone="Europe/Berlin"), SLOTS)


@pytest.mark.parametrize("minutes", [(60, 15), (5, 30)])
def test_a_change_of_resolution(read, minutes):
    slots = market("2025-09-30", 1, minutes=minutes[0]) + market(
        "2025-10-01", 1, minutes=minutes[1]
    )
    assert_reads_as(read(text(slots)), slots)
    ends = text(slots, "end,price", lambda slot: f"{slot.end.isoformat()},{slot.price}")
    assert_reads_as(read(ends), slots)


def test_numbered_periods_get_finer(read):
    slots = market("2025-09-30", 1) + market("2025-10-01", 1, minutes=15)
    content = text(slots, "date,period,price", lambda s: f"{s.start:%F},{s.period},{s.price}")
    assert_reads_as(read(content, timezone="Europe/Berlin"), slots)


def test_missing_quarters_are_a_gap_and_not_an_hourly_price(read):
    slots = market(minutes=15)
    with pytest.raises(InputError, match=r"no price from 2024-01-15 10:15\+01:00.*--idle-gaps"):
        read(text(slots[:41] + slots[44:]))


def test_a_repeated_hour_given_once_is_a_gap(read):
    slots = [slot for slot in market("2024-10-27", 1) if not slot.start.fold]
    with pytest.raises(InputError, match="no price from 2024-10-27 0"):
        read(text(slots, row=local), timezone="Europe/Berlin")


@pytest.mark.parametrize(
    "blank", ["", "-", "N/A", "NaN", "n/e", "#DIV/0!", "#¡VALOR!", "####", "Err:502"]
)
def test_a_blank_price_is_never_zero(read, blank):
    def row(slot):
        return plain(slot) if slot.price < 70 else f"{slot.start.isoformat()},{blank}"

    series = read(text(SLOTS, row=row))
    assert_reads_as(series, SLOTS[:48])
    assert "no price yet, left out: 34" in series.notices[0]
    with pytest.raises(InputError, match="no price from 2024-01-15 10:00"):
        read(text(SLOTS).replace(",5.0\n", f",{blank}\n"))


def test_idling_keeps_the_days_consecutive(read):
    series = read(text(SLOTS[:24] + SLOTS[48:60] + SLOTS[61:]), idle_gaps=True)
    days = [(day.date.day, len(day.prices), day.complete) for day in series.days]
    assert days == [(15, 24, True), (16, 0, False), (17, 23, False), (18, 24, True)]
    assert "idles: 2" in series.notices[0]


def test_partial_first_and_last_days_are_left_out(read):
    series = read(text(SLOTS[5:-3]))
    assert_reads_as(series, SLOTS[24:72])
    assert ["2024-01-15" in series.notices[0], "2024-01-18" in series.notices[1]] == [True, True]
    with pytest.raises(InputError, match="no whole day"):
        read(text(SLOTS[5:30]))


@pytest.mark.parametrize("first", ["2024-04-05", "2024-09-07"])
def test_clocks_that_change_at_midnight(read, first):
    slots = market(first, 3, "America/Santiago")
    assert_reads_as(read(text(slots, row=local), timezone="America/Santiago"), slots)


def test_the_command(cli, tmp_path):
    (path := tmp_path / "prices.csv").write_text(text(SLOTS[:50], "time,price (EUR/MWh)"))
    outcome = cli("prices", path, "--json")
    assert {
        "intervals": 48,
        "days": 2,
        "first_start_utc": "2024-01-14T23:00:00Z",
        "last_end_utc": "2024-01-16T23:00:00Z",
        "sum": 1050,
        "min": -7.5,
        "max": 51.25,
    }.items() <= outcome.json.items()
    assert "2024-01-17" in outcome.err
    shown = cli("prices", path).out
    assert all(part in shown for part in ("EUR per MWh", "60 minutes", "2024-01-15 to 2024-01-16"))
    assert cli("prices", path, "--where", "node").status == 2


def test_a_file_cannot_steer_the_terminal(cli, tmp_path):
    (path := tmp_path / "prices.csv").write_text(text(SLOTS, "time,\x1b[2J[bold]{0}price"))
    for outcome in (cli("prices", path), cli("prices", path, "--column", "cost")):
        assert "\\x1b[2J[bold]{0}price" in outcome.out + outcome.err


def test_the_flags_load_no_heavy_library():
    code = "import sys, wearproof.commands.prices; print({'numpy', 'polars'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
