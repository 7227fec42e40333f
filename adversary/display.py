"""The one number format and the one table of rounds, for terminals, pages and messages."""

import math
from collections.abc import Callable
from decimal import Context
from fractions import Fraction
from typing import NamedTuple

from adversary.play.advice import noted_advice
from reference import Curve, Menu, Number, Request, Step, Trace
from reference.numbers import exact

WHOLE_LIMIT = 10**15
"""Whole numbers below this are written out."""


class Table(NamedTuple):
    header: list[str]
    rows: list[list[str]]

    def lines(self) -> list[str]:
        """As plain text, with each column aligned to the right."""
        rows = [self.header, *self.rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return ["  ".join(map(str.rjust, row, widths)).rstrip() for row in rows]


def show_number(value: Number | None, digits: int = 6) -> str:
    """Exactly if that is short, as 3, 0.25 or 7/3, and else to `digits` significant digits."""
    if value is None:
        return ""
    if -WHOLE_LIMIT < value < WHOLE_LIMIT and value == int(value):
        return str(int(value))
    if not isinstance(value, int | Fraction):
        return f"{value:.{digits}g}"
    numerator, denominator = value.as_integer_ratio()
    if not 1e-300 < abs(value) < 1e300:  # a float cannot hold it
        context = Context(prec=digits)
        return f"{context.divide(numerator, denominator).normalize(context):g}"
    decimal = f"{float(value):.{digits}g}"
    is_short = abs(numerator) < 10**digits and denominator <= 10 ** (digits // 2)
    return str(value) if is_short and Fraction(decimal) != value else decimal


def show_decimal(value: Number, digits: int) -> str:
    """Never as a fraction, so that sizes are easy to compare. A ratio may be infinite."""
    return "infinite" if value == math.inf else show_number(float(value), digits)


def json_number(value: Number | None, exactly: bool) -> str | float | None:
    """A string such as "7/3" if `exactly`, and else a float. JSON has no infinity: that is None."""
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        return None
    return str(exact(value)) if exactly else float(value)


def show_request(request: Request) -> str:
    """A menu's or a curve's points, each as (wear, reward)."""
    if not isinstance(request, Menu):
        return type(request).__name__
    joint = " to " if isinstance(request, Curve) else " or "
    return joint.join(f"({show_number(w)}, {show_number(r)})" for w, r in request.points)


def round_table(trace: Trace, limit: int, *, requests: bool = False) -> Table:
    """A run, round by round. One of more than `limit` rounds shows its two ends.

    With `requests`, it also shows what each round offered and the advice's multiplier.
    """
    instance = trace.instance

    def cells(index: int) -> dict[str, str]:
        row = {"round": str(index + 1)}
        if requests:
            row["request (wear, reward)"] = show_request(instance.requests[index])
            if instance.advice:
                row["advice"] = show_number(instance.advice[index])
        return row | _step_cells(trace.steps[index])

    return both_ends(cells, len(trace.steps), limit)


def both_ends(cells: Callable[[int], dict[str, str]], count: int, limit: int) -> Table:
    """All `count` rows, or if that is over `limit`, the first and last with a mark between.

    `cells` gives a row from its index, keyed by the columns' titles. An empty column is left out.
    """
    if count <= limit:
        rows = [cells(index) for index in range(count)]
    else:
        first = [cells(index) for index in range(limit // 2)]
        last = [cells(index) for index in range(count - limit // 2, count)]
        rows = [*first, {"round": "..."}, *last]
    titles = dict.fromkeys(title for row in rows for title in row)
    header = [title for title in titles if any(row.get(title) for row in rows)]
    return Table(header, [[row.get(title, "") for title in header] for row in rows])


def _step_cells(step: Step) -> dict[str, str]:
    titles = ("multiplier", "wear", "reward", "remaining", "earned")
    cells = {title: show_number(getattr(step, title)) for title in titles}
    advice, mode = noted_advice(step), mode_of(step)
    if advice is not None:
        cells["advice earned"] = show_number(advice.earned)
    if mode:
        cells["mode"] = mode_label(mode)
    return cells


def mode_label(mode: str) -> str:
    """The paper knows Algorithm 2's endgames by their equations' numbers alone."""
    return f"greedy ({mode})" if mode.startswith("17") else mode


def mode_of(step: Step) -> str | None:
    """How the policy chose in this round, if its note has a `mode`."""
    mode = getattr(step.note, "mode", None)
    return mode if isinstance(mode, str) else None
