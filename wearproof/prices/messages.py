"""How the reader's messages show a user's text and its place."""

from collections.abc import Sequence

import polars as pl

from reference.errors import InputError

LINE = " line"  # each row's line in its file; no header can take this name, as headers are trimmed


class NoPrices(InputError):
    """A sheet holds nothing of what was asked for, though another sheet may."""


def quote(text: object) -> str:
    shown = str(text or "")
    return repr(shown if len(shown) <= 70 else shown[:67] + "...")


def choices(names: Sequence[object], *, limit: int = 30, joiner: str = "\n  ") -> str:
    more = [f"and {len(names) - limit} more"] if len(names) > limit else []
    return joiner.join([*map(quote, names[:limit]), *more])


def refuse_any(rows: pl.DataFrame, bad: pl.Series, cells: pl.Series, problem: str) -> None:
    """Refuse the first row that is `bad`, naming its line and its cell."""
    if bad.any():
        first = bad.arg_true()[0]
        raise InputError(f"line {rows[LINE][first]}: {quote(cells[first])} {problem}")
