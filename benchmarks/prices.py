"""Time and memory of the price reader, beside Polars told the exact format of the same file.

Run `python benchmarks/prices.py`. The prices are made up, five minutes apart. Each reading has a
process of its own, so that its peak memory is its own.
"""

import datetime as dt
import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import polars as pl

from wearproof.prices.reader import read_prices

YEARS = (2, 20, 80)
STAMP = "%Y-%m-%dT%H:%M:%S%:z"
Result = TypeVar("Result")


def write_prices(path: Path, years: int) -> int:
    first, last = dt.datetime(2000, 1, 1), dt.datetime(2000 + years, 1, 1)
    times = pl.datetime_range(first, last, "5m", closed="left", time_zone="Europe/Berlin")
    price = (60 + 90 * pl.int_range(pl.len()).sin()).round(2)
    rows = pl.select(time=times.dt.to_string(STAMP)).with_columns(price=price)
    rows.write_csv(path)
    return len(rows)


def ours(path: Path) -> int:
    return sum(len(day.prices) for day in read_prices([path]).days)


def peer(path: Path) -> int:
    return len(pl.read_csv(path).with_columns(pl.col("time").str.to_datetime(STAMP)))


def measure(reader: Callable[[Path], int], path: Path, rows: int) -> tuple[float, float]:
    """CPU seconds, and the process's peak memory in MB."""
    start = time.process_time()
    if reader(path) != rows:
        raise SystemExit(f"{reader.__name__} lost rows")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return time.process_time() - start, peak / (1e6 if sys.platform == "darwin" else 1e3)


def apart(function: Callable[..., Result], *arguments: object) -> Result:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(function, arguments)


def main() -> None:
    print("years       rows  file MB  CPU s  us/row  peak MB  times Polars alone")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "prices.csv")
        for years in YEARS:
            rows = apart(write_prices, path, years)
            seconds, peak = apart(measure, ours, path, rows)
            alone, _ = apart(measure, peer, path, rows)
            print(
                f"{years:5} {rows:10,} {path.stat().st_size / 1e6:8.0f} {seconds:6.1f} "
                f"{1e6 * seconds / rows:7.2f} {peak:8.0f} {seconds / alone:19.1f}"
            )


if __name__ == "__main__":
    main()
