"""A backtest from the names of things: price files, an advice file, policies and a day model."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reference import POLICIES
from wearproof.battery.advice import Advice
from wearproof.battery.advice_file import read_advice
from wearproof.battery.backtest import Backtest, backtest
from wearproof.battery.battery_file import make_battery
from wearproof.battery.policy_inputs import Terms
from wearproof.battery.synthetic import synthetic_market
from wearproof.plugins import blaming, load, policy_named
from wearproof.prices.options import PriceOptions
from wearproof.prices.reader import read_prices

_EXAMPLE_SIZE = {"power": 1.0, "energy": 2.0}


@dataclass(frozen=True)
class Study:
    """A backtest, and where its inputs came from."""

    result: Backtest
    files: tuple[str, ...]  # none for the synthetic market
    currency: str | None
    advice: Advice
    notices: tuple[str, ...]  # the price reader's


def backtest_files(
    files: Sequence[Path],
    *,
    battery: Mapping[str, Any],
    terms: Mapping[str, float],
    advice: str | None,
    policies: Sequence[str],
    model: str | None,
    price_options: PriceOptions,
    notify: Callable[[str], None],
) -> Study:
    """Each argument is as its flag gives it. `notify` hears of notices, and of slow progress."""
    sized = battery.keys() & _EXAMPLE_SIZE.keys()
    described = make_battery(battery if sized else {**_EXAMPLE_SIZE, **battery})
    told, advised = Terms(**terms), read_advice(advice, price_options)
    factories = {name: policy_named(name) for name in policies or POLICIES}
    extension = load(model) if model else None
    series = read_prices(files, price_options) if files else synthetic_market()
    for notice in series.notices:
        notify(notice)

    def progress(done: int) -> None:
        if (model or described.needs_solver) and done % 20 == 1:
            notify(f"solved {done} of {len(series.days)} days")

    with blaming(*factories):
        result = backtest(
            described,
            series.days,
            terms=told,
            advice=advised,
            policies=factories,
            model=extension,
            progress=progress,
        )
    names = tuple(file.name for file in files)
    return Study(result, names, series.currency, advised, series.notices)
