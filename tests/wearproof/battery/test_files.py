"""Battery and advice files."""

import pytest

from reference import InputError
from tests.wearproof.battery.battery_cases import write_prices
from wearproof.battery.battery_file import read_values
from wearproof.battery.description import Battery
from wearproof.battery.synthetic import synthetic_market

SHEET = 'power = 5\nenergy = "25/2"  # Größe\ncycle_wear = 4e-5\ncell = "nmc-50ah"\n'
BATTERY = Battery(power=5, energy=12.5, calendar_wear=3.8e-5, cycle_wear=4e-5)


@pytest.fixture
def prices(tmp_path):
    return write_prices(tmp_path / "prices.csv", synthetic_market(days=4).days)


@pytest.mark.parametrize(
    "data",
    [
        *(SHEET.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1252")),
        SHEET.replace("\n", "\r").replace(" ", "\N{NO-BREAK SPACE}").encode(),
        ("format = 1\n[battery]\n" + SHEET.replace("cycle_wear", "Cycle-Wear")).encode(),
    ],
)
def test_a_battery_file_reads_however_it_was_saved(tmp_path, data):
    (tmp_path / "b.toml").write_bytes(data)
    assert Battery(**read_values(tmp_path / "b.toml")) == BATTERY


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SHEET + "efficency = 0.9", "try efficiency"),
        (SHEET + "efficiency = 0,9", "line 5"),
        (SHEET + "efficiency = true", "not a number"),
        (SHEET + "efficiency = nan", "not a number"),
        (SHEET + "efficiency = [0.9]", "not a number"),
        (SHEET + 'negative_discharge = "no"', "true or false"),
        (SHEET + "Power = 6", "given twice"),
        (SHEET + "format = 2", "this release reads 1"),
        pytest.param(SHEET + "x = " + "[" * 5000, "not valid TOML", id="deep"),
        pytest.param(SHEET + "efficiency = 0x" + "f" * 5000, "efficiency", id="huge"),
    ],
)
def test_a_bad_battery_file_names_the_cause(tmp_path, text, message):
    (tmp_path / "b.toml").write_bytes(text.encode())
    with pytest.raises(InputError, match=rf"b\.toml: .*{message}"):
        read_values(tmp_path / "b.toml")


@pytest.mark.parametrize(
    ("text", "message"),
    [("", "b.toml: a battery needs its power"), (SHEET + "wear_budget = 20", "20% is 0.2")],
)
def test_a_file_that_makes_no_battery_is_refused(cli, tmp_path, prices, text, message):
    (tmp_path / "b.toml").write_bytes(text.encode())
    run = cli("backtest", prices, "--battery", tmp_path / "b.toml")
    assert run.status == 2 and message in run.err


@pytest.mark.parametrize("name", [".", "x" * 300], ids=["folder", "long"])
def test_an_impossible_state_path_is_refused(cli, tmp_path, prices, name):
    flags = "--date=2001-01-01", "--power=1", "--energy=2", "--state", tmp_path / name
    run = cli("dispatch", prices, *flags)
    assert run.status == 2 and str(tmp_path) in run.err


def test_flags_override_the_file(cli, tmp_path, prices):
    (tmp_path / "b.toml").write_bytes(SHEET.encode())
    flags = "--battery", tmp_path / "b.toml", "--power=7/2", "--cell=lfp-sony", "--json"
    battery = cli("backtest", prices, *flags).json["battery"]
    assert (battery["power"], battery["energy"], battery["cycle_wear"]) == (3.5, 12.5, 2.4e-5)


@pytest.mark.parametrize(
    "text",
    [
        "date,wear_price\n2000-12-01,10.5\n2001-01-03,30\n",
        "Datum;Preis\n03.01.2001;30\n31.12.2000;10,5\n",
    ],
)
def test_dated_advice_holds_until_the_next_date(cli, tmp_path, prices, text):
    (tmp_path / "a.csv").write_text(text)
    flags = "--advice", tmp_path / "a.csv", "--policy=advice", "--state", tmp_path / "state.json"
    runs = [
        cli("dispatch", prices, f"--date=2001-01-0{n}", "--power=1", "--energy=2", *flags, "--json")
        for n in (1, 2, 3, 4)
    ]
    assert [run.json["wear_price"] for run in runs] == [10.5, 10.5, 30, 30]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("date,price\n2001-01-02,10\n", "no wear price for 2001-01-01"),
        ("date,price\n2001-01-01,10\n2001-01-02,-1\n", "2001-01-02: the advice is -1"),
        ("date,price\n2001-01-01,10\n2001-01-01,20\n", "twice"),
        ("date,EUR/kWh\n2001-01-01,0.05\n", "currency per MWh"),
    ],
)
def test_bad_advice_names_the_cause(cli, tmp_path, prices, rows, message):
    (tmp_path / "a.csv").write_text(rows)
    run = cli("backtest", prices, "--advice", tmp_path / "a.csv")
    assert run.status == 2 and message in run.err
