"""What `backtest` and `dispatch` say, and what a refusal leaves behind."""

import pytest

from tests.wearproof.battery.battery_cases import write_prices
from wearproof import synthetic_market

DAYS = synthetic_market(days=5).days


def words(text):
    return " ".join(text.split())


@pytest.fixture
def prices(tmp_path):
    return write_prices(tmp_path / "prices.csv", DAYS)


@pytest.fixture
def day(cli, prices, tmp_path):
    def call(number, *flags):
        state = "--state", tmp_path / "state.json", "--power=1", "--energy=2", "--horizon=365"
        return cli("dispatch", prices, f"--date={DAYS[number].date}", *state, *flags)

    return call


def test_the_hindsight_price_is_defined_on_the_screen_and_the_page(cli, prices, tmp_path):
    meaning = "is the least wear price at which all the days keep to the budget"
    foresight = f"{meaning}, with perfect foresight"
    plain = words(cli("backtest", prices).out)
    assert meaning in plain and foresight not in plain
    out = tmp_path / "new" / "out"
    run = cli("backtest", prices, "--policy=replan", "--forecast=last-week", "--out", out)
    assert foresight in words(run.out) and foresight in (out / "report.html").read_text()


@pytest.mark.parametrize("flags", [(), ("--fade",)])
def test_only_hedgeds_advice_is_said_to_be_made_to_last(cli, prices, flags):
    for policy in "augmented", "hedged":
        out = words(cli("backtest", prices, f"--policy={policy}", *flags).out)
        assert ("made to last" in out) == (policy == "hedged")


def test_a_bound_of_zero_is_no_guarantee(cli, prices):
    run = cli("backtest", prices, "--import-fee=5000", "--json").json
    assert not any(policy["guaranteed_against"] for policy in run["policies"].values())
    assert run["answer"]["best_with_guarantee"] is None
    timid = cli("backtest", prices, "--advice=1e6", "--json").json["policies"]
    assert timid["augmented"]["revenue"] > 0 and not timid["augmented"]["guaranteed_against"]
    assert timid["hedged"]["guaranteed_against"] == ["optimum"]


@pytest.mark.parametrize(
    ("policy", "advice", "footnote"),
    [("replan", False, False), ("advice", True, False), ("hedged", True, True)],
)
def test_advice_and_the_footnote_are_shown_where_they_apply(cli, prices, policy, advice, footnote):
    out = cli("backtest", prices, f"--policy={policy}").out
    assert ("\nAdvice " in out, "A guarantee is" in out) == (advice, footnote)
    assert "\nMore budget " in out and "\nCapacity " not in out


def test_a_gap_in_a_forecast_is_refused_by_name_or_does_not_matter(cli, prices, tmp_path):
    gappy = write_prices(tmp_path / "gappy.csv", [*DAYS[:3], DAYS[4]])
    refused = cli("backtest", prices, "--forecast", gappy)
    assert refused.status == 2 and f"gappy.csv: {DAYS[3].date}" in words(refused.err)
    early = write_prices(tmp_path / "early.csv", DAYS[:2])
    run = cli("backtest", early, "--forecast", gappy, "--policy=fixed")
    assert run.status == 0 and "idles" not in refused.err + run.err


@pytest.mark.parametrize("flag", ["--forecast-column", "--column"])
def test_a_missing_forecast_column_is_blamed_on_the_flag_that_named_it(cli, prices, tmp_path, flag):
    other = tmp_path / "other.csv"
    other.write_text(prices.read_text().replace("price", "cost", 1))
    run = cli("backtest", prices, "--forecast", other, flag, "price")
    assert run.status == 2 and f" {flag} " in run.err


def test_a_refused_backtest_leaves_no_folder_and_removes_none(cli, prices, tmp_path):
    short = write_prices(tmp_path / "short.csv", DAYS[:2])
    (kept := tmp_path / "kept").mkdir()
    for flag in f"--forecast={short}", "--price-cap=1":
        for out in kept, kept / "new" / "out":
            assert cli("backtest", prices, flag, "--out", out).status == 2
            assert list(kept.iterdir()) == []


@pytest.mark.parametrize(
    ("flag", "cause"), [("--level=0.51", "midnight level"), ("--health=0.999", "measured health")]
)
def test_the_day_that_ends_the_guarantees_says_so(day, flag, cause):
    assert "Guarantees" not in day(0, "--policy=hedged", "--level=0.4").out
    out = words(day(1, flag).out)
    assert "Guarantees NONE applies from today on" in out and f"{cause} has corrected" in out
    assert "NONE applies" in day(1, "--json").err
    assert "corrected the budget on day 2" in words(day(2).out)


@pytest.mark.parametrize("health", [0.97, 0.98, 0.980001])
def test_a_first_health_that_uses_up_the_budget_is_refused(day, tmp_path, health):
    run = day(0, f"--health={health}")
    assert run.status == 2 and "--wear-budget" in run.err
    assert not (tmp_path / "state.json").exists()
    out = words(day(0, f"--health={health}", "--wear-budget=0.05").out)
    assert f"Health measured at {100 * health:g}% of nameplate" in out


@pytest.mark.parametrize("health", [0.79, 0.8])
def test_a_health_that_retires_the_battery_leaves_exactly_nothing(day, health):
    for number in range(3):
        day(number, "--policy=replan", "--fade", "--wear-budget=0.2")
    assert "leaving 0%" in day(3, f"--health={health}").out
    order = day(3, "--json").json
    assert order["remaining"] == 0 and order["budget_corrected"]
