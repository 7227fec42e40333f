"""`wearproof backtest`."""

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from reference import POLICIES
from wearproof.commands.battery_flags import BatteryFlags, with_battery_flags
from wearproof.commands.policy_flags import Json
from wearproof.commands.price_flags import with_price_flags
from wearproof.files.storage import make_folder
from wearproof.plugins import blaming, policy_named
from wearproof.prices.options import PriceOptions
from wearproof.views.terminal import notify, print_facts, print_json, print_table, say

if TYPE_CHECKING:
    from wearproof.views.backtest import Summary

_EXAMPLE_SIZE = {"power": 1.0, "energy": 2.0}


@with_price_flags
@with_battery_flags
def backtest(
    files: Annotated[
        list[Path] | None,
        Argument(metavar="FILE", help="Price files. With none, a synthetic market."),
    ] = None,
    *,
    flags: BatteryFlags,
    policy: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="Run only this policy, or your module:name. May be repeated."),
    ] = None,
    price_options: PriceOptions,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write report.html, plots and CSV files here.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Compare the policies on past prices, beside the best possible.

    The horizon is the files' span. With no size given, the battery has 1 MW and 2 MWh. A price
    floor or cap that is left out is taken from the files' extremes, and the output says so.
    """
    from wearproof.battery import backtest as engine
    from wearproof.battery.advice_file import describe_advice, read_advice
    from wearproof.battery.battery_file import make_battery
    from wearproof.battery.policy_inputs import Terms
    from wearproof.battery.synthetic import synthetic_market
    from wearproof.prices.reader import read_prices
    from wearproof.views.backtest import Summary

    sized = flags.battery.keys() & _EXAMPLE_SIZE.keys()
    battery = make_battery(flags.battery if sized else {**_EXAMPLE_SIZE, **flags.battery})
    terms, advice = Terms(**flags.terms), read_advice(flags.advice, price_options)
    policies = {name: policy_named(name) for name in policy or POLICIES}
    model = flags.load_model()
    series = read_prices(files, price_options) if files else synthetic_market()
    for notice in series.notices:
        notify(notice)
    if out:
        make_folder(out)

    def progress(done: int) -> None:
        if (model or battery.needs_solver) and done % 20 == 1:
            notify(f"solved {done} of {len(series.days)} days")

    with blaming(*policies):
        result = engine.backtest(
            battery,
            series.days,
            terms=terms,
            advice=advice,
            policies=policies,
            model=model,
            progress=progress,
        )
    names = tuple(file.name for file in files or ())
    summary = Summary(result, names, series.currency, describe_advice(advice), series.notices)
    if out:
        from wearproof.reports.backtest import write_report

        write_report(out, summary)
        notify(f"wrote {out / 'report.html'}, with plots and CSV files beside it")
    if as_json:
        if result.hindsight:
            notify(f"bounds: {summary.setting()['Bounds']}")
        print_json(summary.document())
    else:
        _print(summary)
    if summary.failures:
        raise Exit(1)


def _print(summary: "Summary") -> None:
    from wearproof.views.backtest import HEADER, LEGEND

    print_facts(summary.setting())
    say()
    print_table(HEADER, summary.rows(), align="lrrrrrr")
    say(textwrap.fill(LEGEND, 79) + "\n")
    print_facts(summary.findings())
