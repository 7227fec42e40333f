"""Each layout must give back every interval exactly, across both changes of the clocks."""

import datetime as dt
import random
from itertools import groupby

import pytest

from tests.wearproof.prices.made_up import assert_reads_as, local, market, plain, text
from wearproof.prices.options import Labels

BERLIN, LONDON = "Europe/Berlin", "Europe/London"
NEW_YORK, CHICAGO, PACIFIC = "America/New_York", "America/Chicago", "America/Los_Angeles"
EST, NEM = "Etc/GMT+5", "Etc/GMT-10"
IN_BERLIN = {"timezone": BERLIN}
ISO, DMY, US = "%Y-%m-%dT%H:%M:%S", "%d.%m.%Y %H:%M", "%m/%d/%Y %I:%M:%S %p"


def excel_serial(slot):
    return f"{(slot.utc.timestamp() + slot.start.utcoffset().seconds) / 86400 + 25569:.6f}"


# fmt: off
LAYOUTS = {
    "plain": (BERLIN, 15, {}, "time,price", plain),
    "local": (BERLIN, 15, IN_BERLIN, "time,price", local),
    "no header": (BERLIN, 60, {}, "", plain),
    "half-hour zone": ("Australia/Adelaide", 30, {}, "time,price", plain),
    "UTC": (BERLIN, 60, IN_BERLIN, "time,price", lambda s: f"{s.utc:{ISO}}.000Z,{s.price}"),
    "UTC in the header": (BERLIN, 60, IN_BERLIN, "TIME_UTC,price",
        lambda s: f"{s.utc:{ISO}},{s.price}"),
    "GMT in the header": (BERLIN, 60, IN_BERLIN, "Date (GMT),Day Ahead Price",
        lambda s: f"{s.utc:{ISO}},{s.price}"),
    "a column of one zone": (BERLIN, 60, {}, "time,price,tz", lambda s: f"{local(s)},CET"),
    "a column of offsets": (NEW_YORK, 60, {}, "time,price,Time Zone",
        lambda s: f"{local(s)},{s.start:%Z}"),
    "UTC in the title": (BERLIN, 60, IN_BERLIN, "Time zone,UTC\n\ntime,price",
        lambda s: f"{s.utc:{ISO}},{s.price}"),
    "one offset in the header": (BERLIN, 60, IN_BERLIN, "time (UTC+1),price",
        lambda s: f"{s.utc + dt.timedelta(hours=1):{ISO}},{s.price}"),
    "a zone in an export time": (BERLIN, 60, IN_BERLIN, "Made,2025-01-01 09:00 UTC\nday,time,price",
        lambda s: f"{s.start:%F,%R},{s.price}"),
    "a flag for summer time": (BERLIN, 60, IN_BERLIN, "time,price,DST flag",
        lambda s: f"{local(s)},{bool(s.start.dst())}"),
    "hour 0 for 24": (EST, 60, {"timezone": "-05:00"}, "date,hour ending,price",
        lambda s: f"{s.start:%F},{s.end.hour}.0,{s.price}"),
    "ends in the header": (BERLIN, 15, IN_BERLIN, "Interval ending,price",
        lambda s: f"{s.end:{ISO}},{s.price}"),
    "ends by flag": (NEW_YORK, 60, {"timezone": NEW_YORK, "labels": Labels.END}, "time,price",
        lambda s: f"{s.end:{ISO}},{s.price}"),
    "ends with offsets": (BERLIN, 60, {}, "end,price", lambda s: f"{s.end.isoformat()},{s.price}"),
    "ends with 00:00 for 24:00": (EST, 60, {"timezone": "-05:00"}, "date,time,price",
        lambda s: f"{s.start:%F},{s.end:%H:%M},{s.price}"),
    "hours from 0": (BERLIN, 60, IN_BERLIN, "date,hour,price",
        lambda s: f"{s.start:%F},{s.start.hour},{s.price}"),
    "hours and minutes": (BERLIN, 15, IN_BERLIN, "year,month,day,hour,minute,price",
        lambda s: f"{s.start:%Y,%m,%d,%H,%M},{s.price}"),
    "range of hours": (BERLIN, 60, IN_BERLIN, "Date,Hours,Price",
        lambda s: f"{s.start:%F,%H:%M}-{s.end:%H:%M},{s.price}"),
    "Excel serials": (BERLIN, 15, IN_BERLIN, "Date,Price",
        lambda s: f"{excel_serial(s)},{s.price}"),
    "UTC in a title": (BERLIN, 60, IN_BERLIN, "Prices (UTC)\ntime,price",
        lambda s: f"{s.utc:{ISO}},{s.price}"),
    "UTC in a column": (BERLIN, 60, IN_BERLIN, "time,zone,price",
        lambda s: f"{s.utc:{ISO}},UTC,{s.price}"),
    "offsets in a column": (BERLIN, 60, {}, "time,price,shift",
        lambda s: f"{local(s)},{s.start.isoformat()[-6:]}"),
    "winter and summer in the header": (PACIFIC, 60, {"timezone": PACIFIC}, "time (PST/PDT),price",
        local),
    "two offsets in the header": (BERLIN, 60, IN_BERLIN, "time (UTC+1/+2),price", local),
    "a local clock's offset": (BERLIN, 60, IN_BERLIN, "Local time (GMT+1),price", local),
    "a zone after the offset": (BERLIN, 60, {}, "time,price",
        lambda s: f"{s.start.isoformat()}[Europe/Berlin],{s.price}"),
    "a word before the hour": (BERLIN, 60, IN_BERLIN, "Dato;Pris",
        lambda s: f"{s.start:%F Kl. %H}-{s.end:%H};{s.comma}"),
    "periods under any name": (BERLIN, 15, IN_BERLIN, "Den;Čtvrthodina;Cena",
        lambda s: f"{s.start.day}. {s.start.month}. {s.start.year};{s.period};{s.comma}"),
    "merged dates": (BERLIN, 60, IN_BERLIN, "date,hour,price",
        lambda s: f"{s.start.date() if s.period == 1 else ''},{s.period},{s.price}"),
    "quarters from 0": (BERLIN, 15, IN_BERLIN, "date,hour,quarter,price",
        lambda s: f"{s.start:%F,%H},{s.start.minute // 15},{s.price}"),
    "clock times as numbers": (EST, 15, {"timezone": "-05:00"}, "day,interval ending,price",
        lambda s: f"{s.start:%F},{int(f'{s.end:%H%M}') or 2400},{s.price}"),
    "a node named like a date": (BERLIN, 60, IN_BERLIN, "date,hour,key,price",
        lambda s: f"{s.start:%F},{s.period},01AAN-85,{s.price}"),
    "a spreadsheet's drift": (EST, 60, {"timezone": "-05:00"}, "time,price",
        lambda s: f"{s.start - dt.timedelta(milliseconds=3):%F %T.%f},{s.price}"),
    "pandas index": (BERLIN, 60, {}, ",0", lambda s: f"{s.start.isoformat(' ')},{s.price}"),
    "pandas counter": (BERLIN, 60, {}, ",time,DE", lambda s: f"{s.period},{plain(s)}"),
    "AEMO": (NEM, 5, {}, "REGION,SETTLEMENTDATE,TOTALDEMAND,RRP,PERIODTYPE",
        lambda s: f"SA1,{s.end:%Y/%m/%d %T},1500.5,{s.price},TRADE"),
    "AEMO saved by Excel": (NEM, 30, {}, "REGION,SETTLEMENTDATE,TOTALDEMAND,RRP,PERIODTYPE",
        lambda s: f"SA1,{s.end.day}/{s.end:%m/%Y} {s.end.hour}:{s.end:%M},1500,{s.price},TRADE"),
    "AEMO's archive": (NEM, 30, {},
        "C,NEMP.WORLD,2025/01/07\nI,TRADING,PRICE,3,SETTLEMENTDATE,RUNNO,REGIONID,PERIODID,RRP",
        lambda s: f'D,TRADING,PRICE,3,"{s.end:%Y/%m/%d %T}",1,SA1,{s.period},{s.price}'),
    "aWATTar": (BERLIN, 60, IN_BERLIN, "start_timestamp,end_timestamp,marketprice,unit",
        lambda s: f"{s.utc.timestamp():.0f}000,{s.utc_end.timestamp():.0f}000,{s.price},Eur/MWh"),
    "CAISO": (PACIFIC, 60, {}, "INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,OPR_DT,OPR_HR,MW,GROUP",
        lambda s: f"{s.utc:{ISO}}-00:00,{s.utc_end:{ISO}}-00:00,{s.start:%F},1,{s.price},1"),
    "CAISO's hour 25": (PACIFIC, 60, {}, "OPR_DT,OPR_HR,OPR_INTERVAL,MW",
        lambda s: f"{s.start:%F},{25 if s.start.fold else s.hour_ending},0,{s.price}"),
    "Elexon": (LONDON, 30, {}, "Settlement Date,Settlement Period,Price,Volume",
        lambda s: f"{s.start:%d/%m/%Y},{s.period},{s.price},900.5"),
    "Ember": (BERLIN, 60, {}, "Country,ISO3 Code,Datetime (UTC),Datetime (Local),Price (EUR/MWhe)",
        lambda s: f"Austria,AUT,{s.utc:%F %T},{s.start:%F %T},{s.price}"),
    "EMI": ("Pacific/Auckland", 30, {},
        "TradingDate,TradingPeriod,PointOfConnection,DollarsPerMegawattHour",
        lambda s: f"{s.start:%F},{s.period},HAY2201,{s.price}"),
    "Energinet": (BERLIN, 60, {"column": "eur"},
        "HourUTC;HourDK;PriceArea;SpotPriceDKK;SpotPriceEUR",
        lambda s: f"{s.utc:%F %H:%M};{s.start:%F %H:%M};DK1;1,5;{s.comma}"),
    "ENTSO-E old": (BERLIN, 60, {},
        '"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|X"',
        lambda s: f'"{s.start:{DMY}} - {s.end:{DMY}}","{s.price}","EUR"'),
    "ENTSO-E new": (BERLIN, 15, {},
        "MTU (CET/CEST),Area,Day-ahead Price (EUR/kWh),Intraday Price (EUR/MWh)",
        lambda s: f"{s.start:%d/%m/%Y %T (%Z)} - {s.end:%d/%m/%Y %T},BZN|X,{s.price / 1000},"),
    "ENTSO-E's file library": (BERLIN, 60, IN_BERLIN, "DateTime\tResolutionCode\tMapCode\tPrice",
        lambda s: f"{s.utc:%F %T}.000\tPT60M\tFR\t{s.price}"),
    "ERCOT day-ahead": (CHICAGO, 60, {}, "DeliveryDate,HourEnding,SettlementPointPrice,DSTFlag",
        lambda s: f"{s.start:%m/%d/%Y},{s.hour_ending:02}:00, {s.price},{'NY'[s.start.fold]}"),
    "ERCOT real-time": (CHICAGO, 15, {},
        "Delivery Date,Delivery Hour,Delivery Interval,Repeated Hour Flag,Settlement Point Price",
        lambda s: f"{s.start:%m/%d/%Y},{s.hour_ending},{s.start.minute // 15 + 1},"
                  f"{'NY'[s.start.fold]},{s.price}"),
    "GME": (BERLIN, 60, {"column": "PUN"}, "Data;Ora;PUN;NORD",
        lambda s: f"{s.start:%Y%m%d};{s.period};{s.comma};1,5"),
    "IESO": (EST, 60, {},
        "\\\\Yearly report,,,\n\\\\Created at 2025-01-31 08:02:20,,,\nDate,Hour,HOEP,OR 30 Min",
        lambda s: f"{s.start:%F},{s.hour_ending},{s.price},0.2"),
    "ISO-NE": (NEW_YORK, 60, {},
        '"C","Report generated: 11/02/2024 13:00:00 EDT"\n'
        '"H","Date","Hour Ending","Location ID","Locational Marginal Price","Loss"\n'
        '"H","Date","HE","String","Number","Number"',
        lambda s: f'"D","{s.start:%m/%d/%Y}","{s.hour_ending:02}{"X" * s.start.fold}",'
                  f'"4000",{s.price},0.1'),
    "Netztransparenz": (BERLIN, 60, IN_BERLIN,
        "Datum;von;Zeitzone von;bis;Zeitzone bis;Spotmarktpreis in ct/kWh",
        lambda s: f"{s.utc:%d.%m.%Y;%H:%M};UTC;{s.utc_end:%H:%M};UTC;{s.price / 10:.4f}"),
    "Nord Pool": (BERLIN, 15, {}, "Delivery Start (CET);Delivery End (CET);SE3 Price (EUR)",
        lambda s: f"{s.start:{DMY}:%S};{s.end:{DMY}:%S};{s.price}"),
    "Nord Pool old": (BERLIN, 60, {"column": "Oslo", **IN_BERLIN},
        "Elspot Prices in EUR/MWh;;;\n;Hours;SYS;Oslo",
        lambda s: f"{s.start:%d-%m-%Y;%H}\xa0-\xa0{s.end:%H};1,5;{s.comma}"),
    "NYISO": (NEW_YORK, 60, {}, "Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr)",
        lambda s: f"{s.start:%m/%d/%Y %H:%M},WEST,61752,{s.price},0.1"),
    "Octopus": (LONDON, 30, {"timezone": LONDON, "column": "value_exc_vat"},
        "value_exc_vat,value_inc_vat,valid_from,valid_to",
        lambda s: f"{s.price / 10},1.5,{s.utc:{ISO}}Z,{s.utc_end:{ISO}}Z"),
    "OMIE": (BERLIN, 15, {"column": "Spain"}, "MARGINALPDBC;",
        lambda s: f"{s.start:%Y;%m;%d};{s.period};1.5;{s.price};"),
    "OPSD": (BERLIN, 60, {}, "utc_timestamp,cet_cest_timestamp,AT_load_actual,AT_price_day_ahead",
        lambda s: f"{s.utc:{ISO}}Z,{s.start:{ISO}%z},45000,{s.price}"),
    "PJM": (NEW_YORK, 60, {},
        "datetime_beginning_utc,datetime_beginning_ept,pnode_id,system_energy_price_da,total_lmp_da",
        lambda s: f"{s.utc:{US}},{s.start:{US}},1,1.5,{s.price}"),
    "PSE": (BERLIN, 15, {}, "dtime,rce_pln,dtime_utc,business_date",
        lambda s: f"{s.end:%F %T},{s.price},{s.utc_end:%F %T},{s.start:%F}"),
    "SMARD": (BERLIN, 60, {}, "Start date;End date;Germany/Luxembourg [€/MWh]",
        lambda s: f"{s.start:%b %d, %Y %I:%M %p};{s.end:%b %d, %Y %I:%M %p};{s.price}"),
    "SMARD old": (BERLIN, 60, {}, "Datum;Anfang;Ende;Deutschland/Luxemburg [€/MWh]",
        lambda s: f"{s.start:%d.%m.%Y;%H:%M};{s.end:%H:%M};{s.comma}"),
    "SPP": (CHICAGO, 60, {}, "Interval,GMTIntervalEnd,Settlement Location,LMP,MLC",
        lambda s: f"{s.end:%m/%d/%Y %T},{s.utc_end:%m/%d/%Y %T},HUB,{s.price},0.1"),
}
# fmt: on


def around_clock_changes(zone, minutes):
    firsts = {"America": ("2024-03-09", "2024-11-02"), "Australia": ("2024-04-06", "2024-10-05")}
    firsts["Pacific"] = "2024-04-06", "2024-09-28"
    dates = firsts.get(zone.partition("/")[0], ("2024-03-30", "2024-10-26"))
    return [market(first, 3, zone, minutes) for first in dates]


@pytest.mark.parametrize("name", sorted(LAYOUTS, key=lambda name: LAYOUTS[name][:2]))
def test_layout(read, name):
    """A year of hours; where the offset is fixed or the intervals are finer, over 16,400 rows.

    Polars splits its work at about that length. Each span holds both changes of the clocks.
    """
    zone, minutes, options, header, row = LAYOUTS[name]
    days = 366 if minutes == 60 and zone != EST else 685 * minutes // 60
    slots = market("2024-10-15", days, zone, minutes)
    assert_reads_as(read(text(slots, header, row), **options), slots)


def test_a_long_file_at_an_odd_fixed_offset(read):
    slots = market(days=171, zone="Asia/Kathmandu", minutes=15)
    assert_reads_as(read(text(slots, row=local), timezone="+05:45"), slots)


@pytest.mark.parametrize("name", ["local", "hours from 0", "ERCOT day-ahead", "GME"])
def test_a_single_day_newest_first(read, name):
    zone, minutes, options, header, row = LAYOUTS[name]
    for slots in around_clock_changes(zone, minutes):
        day = [slot for slot in slots if slot.start.day == slots[0].start.day + 1]
        assert_reads_as(read(text(day[::-1], header, row), **options), day)


def test_a_row_for_each_day_with_hours_3a_and_3b(read):
    hours = ["1", "2", "3A", "3B", *map(str, range(4, 25))]
    for slots in around_clock_changes(BERLIN, 60):
        lines = []
        for date, day in groupby(slots, lambda slot: slot.start.date()):
            cells = {(s.hour_ending, s.start.fold): str(s.price) for s in day}
            row = (cells.get((int(hour.strip("AB")), "B" in hour), "") for hour in hours)
            lines.append(f"{date:%d/%m/%Y},{','.join(row)},50.5")
        header = ",".join(["Delivery day", *(f"Hour {hour}" for hour in hours), "Baseload"])
        assert_reads_as(read(text(lines[::-1], header, str)), slots)


def test_a_row_for_each_day_under_bare_hours(read):
    slots = market()
    lines = [
        f"{slots[n].start:%F}," + ",".join(str(slot.price) for slot in slots[n : n + 24])
        for n in (0, 24)
    ]
    for hours in (range(24), range(1, 25), [f"{hour:02}:00" for hour in range(24)]):
        header = "date," + ",".join(map(str, hours))
        assert_reads_as(read(text(lines, header, str), **IN_BERLIN), slots)


def test_a_row_for_each_day_under_half_hours(read):
    slots = market(days=1, minutes=30)
    for prefix in ("", "SP"):
        header = "date," + ",".join(f"{prefix}{slot.period}" for slot in slots)
        line = "2024-01-15," + ",".join(str(slot.price) for slot in slots)
        assert_reads_as(read(text([line], header, str), **IN_BERLIN), slots)


def test_a_zone_below_the_table(read):
    content = text(market(), row=lambda s: f"{s.utc:{ISO}},{s.price}") + "All stamps are UTC\n"
    assert_reads_as(read(content, **IN_BERLIN), market())


@pytest.mark.parametrize("header", ["time,price", "Date (GMT+1),Day Ahead Auction"])
def test_weeks_of_shuffled_rows(read, header):
    slots = market("2024-10-01", days=40)
    shuffled = random.Random(0).sample(slots, len(slots))
    assert_reads_as(read(text(shuffled, header)), slots)


def test_hours_sorted_as_text(read):
    rows = sorted(market(), key=lambda slot: (slot.start.day, str(slot.period)))
    content = text(rows, "date,hour,price", lambda s: f"{s.start:%F},{s.period},{s.price}")
    assert_reads_as(read(content, **IN_BERLIN), market())


def test_a_row_for_each_node_with_the_date_in_the_title(read):
    slots = market("2024-07-04", 1, EST)
    header = "Day Ahead LMPs\n07/04/2024\n\n,,,All Hours-Ending are EST\nNode,Type,Value,"
    header += ",".join(f"HE {hour}" for hour in range(1, 25))
    lines = ["A,Hub,MCC" + ",0.5" * 24, "A,Hub,LMP," + ",".join(str(s.price) for s in slots)]
    assert_reads_as(read(text(lines, header, str), where={"value": "lmp"}), slots)


def test_stray_offsets_from_energy_charts_are_mended_with_a_notice(read):
    slots = market()
    content = text(slots, 'Date (GMT+1),Day Ahead Auction\n,"Price (EUR/MWh, EUR/tCO2)"')
    series = read(content.replace("15T03:00:00+01", "15T03:00:00+00"))
    assert_reads_as(series, slots)
    assert "stray UTC offset" in series.notices[0]


def test_a_publishers_clock_outranks_the_zone_that_sets_the_days(read):
    zone, _, _, header, row = LAYOUTS["AEMO"]
    series = read(text(market(zone=zone, minutes=30), header, row), timezone="Australia/Sydney")
    assert series.days[0].prices[0] == market(minutes=30)[46].price  # 23:00 in market time
