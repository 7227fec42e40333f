"""How price files were read."""

import datetime as dt
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from wearproof.views.terminal import print_facts

if TYPE_CHECKING:
    from wearproof.prices.series import PriceSeries


def as_json(series: "PriceSeries") -> dict[str, Any]:
    import numpy as np

    days = [day for day in series.days if len(day.prices)]
    values = np.concatenate([day.prices for day in days])
    hours = np.concatenate([day.hours for day in days])
    return {
        "intervals": len(values),
        "days": len(series.days),
        "incomplete_days": sum(not day.complete for day in series.days),
        "first_start_utc": _utc(days[0].starts[0]),
        "last_end_utc": _utc(days[-1].starts[-1] + round(hours[-1] * 3600)),
        "resolutions_minutes": [float(f"{60 * length:g}") for length in np.unique(hours)[::-1]],
        "currency": series.currency,
        "sum": float(values.sum()),
        "min": float(values.min()),
        "max": float(values.max()),
        "mean": float(np.average(values, weights=hours)),
        "readings": [asdict(reading) for reading in series.readings],
        "notices": series.notices,
    }


def _utc(seconds: int) -> str:
    return f"{dt.datetime.fromtimestamp(int(seconds), dt.UTC):%Y-%m-%dT%H:%M:%SZ}"


def show(series: "PriceSeries") -> None:
    summary = as_json(series)

    def every(field: str) -> str:
        return "; ".join(dict.fromkeys(each[field] or "unknown" for each in summary["readings"]))

    first, *more = (reading.source for reading in series.readings)
    incomplete = summary["incomplete_days"]
    lines = {
        "Read": first + (f" and {len(more)} more" if more else ""),
        "Publisher": every("publisher"),
        "Column": every("column"),
        "Unit": every("unit"),
        "Times": every("time"),
        "Zone": every("zone"),
        "Resolution": ", ".join(f"{m:g}" for m in summary["resolutions_minutes"]) + " minutes",
        "Days": f"{summary['days']:,}, from {series.days[0].date} to {series.days[-1].date}"
        + (f" ({incomplete:,} incomplete)" if incomplete else ""),
        "Intervals": "{intervals:,}, from {first_start_utc} to {last_end_utc}".format(**summary),
        "Per MWh": "lowest {min:,.2f}, mean {mean:,.2f}, highest {max:,.2f}".format(**summary),
    }
    print_facts(lines)
