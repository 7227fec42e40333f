"""How long each interval lasts. In a real-time market they need not be equal."""

import polars as pl

from reference.errors import InputError
from wearproof.prices.messages import LINE
from wearproof.prices.options import Labels
from wearproof.prices.zones import HOUR

MARK = 300  # regular intervals begin and end on the five-minute marks of every zone's clock
_JITTER = 60
_LONGEST_OVERRUN = 600

_seconds, _until, _step, _usual = map(pl.col, ("seconds", "until", "step", "usual"))


def without_jitter(times: pl.DataFrame, notices: list[str]) -> pl.DataFrame:
    """If most times just miss a five-minute mark, as a dispatch run's do, put them on it."""
    miss = _miss(_seconds).abs()
    if not times.select(miss.is_between(1, _JITTER - 1).mean().fill_null(0) > 0.5).item():
        return times
    most = times.select(miss.filter(miss < _JITTER).max()).item()
    notices.append(f"its times miss the five-minute marks by up to {most} s: read as on them.")
    return times.with_columns(_on_mark(_seconds), _on_mark(_until))


def _miss(seconds: pl.Expr) -> pl.Expr:
    """The seconds since the nearest five-minute mark, negative before it."""
    return (seconds + MARK // 2) % MARK - MARK // 2


def _on_mark(seconds: pl.Expr) -> pl.Expr:
    """Of the times around one mark only the nearest moves: the others are extra runs."""
    mark, miss = seconds - _miss(seconds), _miss(seconds).abs()
    nearest = seconds == seconds.get(miss.arg_min()).over((pl.col("day") + mark).rle_id())
    return pl.when(nearest & (miss < _JITTER)).then(mark).otherwise(seconds)


def with_stated_lengths(times: pl.DataFrame) -> pl.DataFrame:
    """Add the `length` of each row that states its end."""
    # An end such as 00:59:59 means the full minute, unless the next interval begins just then.
    exact = (_seconds % 60 != 0) | _until.is_in(_seconds.unique().implode())
    span = pl.when(exact).then(_until - _seconds).otherwise((_until - _seconds + 30) // 60 * 60)
    # Publishers misprint ends around a change of the clocks, but only by whole hours.
    return times.with_columns(length=(span - 1) % HOUR + 1)


def lengths_between(times: pl.DataFrame, labels: Labels, notices: list[str]) -> pl.Series:
    """Lengths from the steps between `utc` times, sorted so that each step spans its row.

    A step too short to hold two usual intervals is one interval, and a longer one has a gap.
    """
    steps = times.select(LINE, "utc").unique("utc", keep="first", maintain_order=True)
    steps = steps.with_columns(step=pl.col("utc").diff(-1).abs())
    steps = steps.with_columns(usual=_usual_step(steps["step"]))
    unbroken = _step < _usual + pl.min_horizontal(_usual, _LONGEST_OVERRUN)
    if len(long := steps.filter(unbroken, _step > _usual)):
        notices.append(
            f"irregular intervals that are longer than usual, read as having no gap: {len(long)}, "
            f"such as {long['step'][0]} s at line {long[LINE][0]}."
        )
    lengths = pl.when(unbroken).then(_step).otherwise(_to_next_usual_time(labels))
    return steps.select(lengths).to_series().gather(times["utc"].rle_id())


def _usual_step(steps: pl.Series) -> pl.Expr:
    """The resolution at each row. Six like steps in a row set it."""
    short = steps.filter(steps <= HOUR).sort()
    if short.is_empty():
        raise InputError("no two of its times are within an hour: prices must be hourly or finer")
    # A burst of extra runs in a real-time file sets none.
    finest = min(MARK, short[len(short) // 2])
    regular = short.filter(short % MARK == 0)
    otherwise = regular[0] if len(regular) else finest
    steady = (pl.len().over(_step.rle_id()) >= 6) & _step.is_between(finest, HOUR)
    return pl.when(steady).then(_step).forward_fill().backward_fill().fill_null(otherwise)


def _to_next_usual_time(labels: Labels) -> pl.Expr:
    """The length of an interval that no other time closes: what is left of a usual one."""
    moment = pl.col("utc") * (-1 if labels == Labels.END else 1)
    usual_phase = (moment % _usual).mode().min().over(_usual)
    return _usual - (moment - usual_phase) % _usual
