"""Real downloads, against readings that were made without this reader."""

import json

import pytest

from wearproof.prices.options import PriceOptions
from wearproof.prices.reader import read_prices

ZONES = {
    "aemo_PRICE_AND_DEMAND_202109_NSW1.csv": "+10:00",
    "aemo_PRICE_AND_DEMAND_202110_NSW1.csv": "Australia/Brisbane",
    "caiso_oasis_dam_2019_11.csv": "America/Los_Angeles",
    "energy_charts_de_2022.csv": "Europe/Berlin",
    "entsoe_new_delu_2025_eur_per_kwh.csv": "Europe/Berlin",
    "entsoe_new_fi_2025_15min.csv": "Europe/Berlin",
    "entsoe_old_delu_2024_unfinished.csv": "Europe/Berlin",
    "entsoe_old_fr_2021.csv": "Europe/Paris",
    "ercot_dam_2021.xlsx": "America/Chicago",
    "ercot_rtm_2024_08.csv": "America/Chicago",
    "gridstatus_caiso_dam_2024.csv": "America/Los_Angeles",
    "nyiso_20171105damlbmp_zone.csv": "America/New_York",
    "smard_de_2024_hourly.csv": "Europe/Berlin",
    "smard_de_2025_12_15min.xlsx": "Europe/Berlin",
    "smard_en_2025_05_15min.csv": "Europe/Berlin",
}


@pytest.mark.parametrize("spelled_out", [False, True], ids=["fewest flags", "every flag"])
@pytest.mark.parametrize("name", ZONES)
def test_download(cli, market_data, name, spelled_out):
    expected = json.loads((market_data / "raw/expected.json").read_text("utf-8"))[name]
    select = expected["select"]
    flags = [f"--where={key}={value}" for key, value in select.get("where", {}).items()]
    if spelled_out or name.startswith("smard"):
        flags += ["--column", select["column"]]
    if spelled_out:
        flags += ["--timezone", ZONES[name]]
    outcome = cli("prices", market_data / "raw" / name, *flags, "--json")
    assert outcome.status == 0, outcome.err
    read = outcome.json
    for key in ("intervals", "first_start_utc", "last_end_utc"):
        assert read[key] == expected[key]
    scale = 1000 if expected["unit"].endswith("kWh") else 1
    for key in ("sum", "min", "max"):
        assert read[key] == pytest.approx(expected[key] * scale, rel=1e-9)
    assert read["resolutions_minutes"] == [expected["resolution_minutes"]]
    assert read["currency"] in (expected["unit"][:3], None)


def test_months_join_across_a_change_of_resolution(market_data):
    months = sorted((market_data / "raw").glob("aemo_*"), reverse=True)
    assert [len(day.prices) for day in read_prices(months).days] == [48] * 30 + [288] * 31


@pytest.mark.parametrize(
    ("name", "days", "incomplete"),
    [
        ("aemo_nsw1_30min.csv", 2922, 0),
        ("aemo_nsw1_5min_2025.csv", 365, 0),
        ("de_lu_da_15min.csv", 263, 0),
        ("de_lu_da_hourly.csv", 4073, 0),
        ("ercot_north_da_hourly.csv", 1826, 0),
        ("es_da_15min_with_gaps.csv", 327, 14),
    ],
)
def test_series(market_data, name, days, incomplete):
    path = market_data / "series" / name
    series = read_prices([path], PriceOptions(idle_gaps=incomplete > 0))
    written = [float(line.split(",")[1]) for line in path.read_text().splitlines()[1:]]
    assert [price for day in series.days for price in day.prices] == written
    assert (len(series.days), sum(not day.complete for day in series.days)) == (days, incomplete)
