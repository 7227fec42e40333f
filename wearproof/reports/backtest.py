"""A backtest's folder: the page, its plots, and the CSV files.

No cell of a CSV file starts with a user's text, so a spreadsheet cannot take one for a formula.
"""

import json
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter
from numpy.typing import ArrayLike

from wearproof.battery.backtest import Backtest
from wearproof.battery.backtest_files import Study
from wearproof.battery.schedule import start_times
from wearproof.files.storage import write_file
from wearproof.reports.figures import BLACK, panels, save
from wearproof.reports.pages import write_page
from wearproof.views.backtest import HEADER, LEGEND, Summary

Lines = Mapping[str, ArrayLike]


def write_report(folder: Path, study: Study) -> None:
    summary = Summary(**vars(study))
    result = summary.result
    intervals = _intervals(result)  # first, since it checks every schedule
    write_file(folder / "intervals.csv", intervals.write_csv(float_scientific=False))
    write_file(folder / "days.csv", _days(result).write_csv(float_scientific=False))
    write_file(folder / "result.json", json.dumps(summary.document(), default=str, indent=1))
    figures = {
        "wear-price": _wear_price(result, summary.money),
        "revenue": _revenue(result, summary.money),
        "budget": _budget(result),
    }
    for name, figure in figures.items():
        if not summary.files:
            figure.suptitle("Synthetic prices")
        save(figure, folder / f"{name}.png")
    write_page(
        folder / "report.html",
        "backtest.html",
        summary=summary,
        figures=figures,
        header=HEADER,
        legend=LEGEND,
    )


def _days(result: Backtest) -> pl.DataFrame:
    columns = [
        pl.Series("date", [day.date for day in result.days]),
        pl.Series("complete", [day.complete for day in result.days]),
    ]
    for name, outcome in result.policies.items():
        steps = outcome.trace.steps
        values = {
            "wear_price": outcome.wear_prices,
            "revenue": [step.reward for step in steps],
            "cycles": outcome.cycles,
            "wear": [step.wear for step in steps],
            "remaining": [step.remaining for step in steps],
        }
        columns += [pl.Series(f"{key}_{name}", each, pl.Float64) for key, each in values.items()]
    return pl.DataFrame(columns)


def _intervals(result: Backtest) -> pl.DataFrame:
    days, daily = result.days, list(result.schedules())
    columns = [
        pl.Series("time", [time for day in days for time in start_times(day)]),
        pl.Series("hours", np.concatenate([day.hours for day in days])),
        pl.Series("price", np.concatenate([day.prices for day in days])),
    ]
    for name in result.policies:
        schedules = [each[name] for each in daily]
        values = {
            "power": [schedule.power for schedule in schedules],
            "level": [schedule.level for schedule in schedules],
        }
        if held := result.battery.reserve_power:
            values["reserve"] = [np.full_like(s.power, held * s.reserve) for s in schedules]
        for key, parts in values.items():
            columns.append(pl.Series(f"{key}_{name}", np.concatenate(parts).round(10) + 0.0))
    return pl.DataFrame(columns)


def _wear_price(result: Backtest, money: str) -> Figure:
    lines = {name: np.array(o.wear_prices, dtype=float) for name, o in result.policies.items()}
    best = {"best in hindsight": [result.best_wear_price] * 2}
    figure, panel = _plot(result, lines, best, f"wear price, {money} per MWh")
    prices = np.concatenate(list(lines.values()))
    usual = np.nanpercentile(np.append(prices, 0), 99)
    top = 1.2 * max(usual, result.best_wear_price, result.terms.wear_price)
    panel.set_ylim(-top / 50, top)
    return figure


def _revenue(result: Backtest, money: str) -> Figure:
    lines = {
        name: [float(step.earned) for step in outcome.trace.steps]
        for name, outcome in result.policies.items()
    }
    best = {"retiring optimum": [float(result.optimum.retiring)] * 2}
    figure, panel = _plot(result, lines, best, f"revenue so far, {money}")
    panel.yaxis.set_major_formatter(StrMethodFormatter("{x:,.12g}"))
    return figure


def _budget(result: Backtest) -> Figure:
    lines = {
        name: [100 * float(step.remaining) for step in outcome.trace.steps]
        for name, outcome in result.policies.items()
    }
    even = {"even pace": [100 * result.budget, 0]}
    return _plot(result, lines, even, "wear budget left, % of capacity")[0]


def _plot(result: Backtest, lines: Lines, guides: Lines, label: str) -> tuple[Figure, Axes]:
    """A line has a value for the end of each day; a guide, for the start and the end of the run."""
    figure, (panel,) = panels(width=7.5, height=4.2)
    dates = np.array([day.date for day in result.days], dtype="datetime64[D]")
    for order, (name, values) in enumerate(lines.items()):
        marker = "." if len(dates) < 15 else ""
        panel.plot(dates, values, label=name, lw=1.3, marker=marker, zorder=30 - order)
    for name, ends in guides.items():
        panel.plot([dates[0] - 1, dates[-1]], ends, "--", label=name, color=BLACK, lw=1, zorder=31)
    panel.set_xlim(dates[0] - 2, dates[-1] + 2)
    locator = AutoDateLocator(minticks=3)  # type: ignore[no-untyped-call]
    panel.xaxis.set_major_locator(locator)
    panel.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
    panel.set_ylabel(label, parse_math=False)
    legend = figure.legend(loc="outside lower center", ncols=4, frameon=False, fontsize=9)
    for text in legend.get_texts():
        text.set_parse_math(False)
    return figure, panel
