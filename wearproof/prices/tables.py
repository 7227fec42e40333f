"""Finding the table in a sheet: its title, header, unit rows, data and footer."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from wearproof.prices import vocabulary as words
from wearproof.prices.messages import LINE, refuse_any

HEAD_ROWS = 200  # the data must start within this many lines

Row = Sequence[str | None]


@dataclass(frozen=True)
class Table:
    rows: pl.DataFrame  # trimmed text, null where empty, and the LINE column
    notes: Mapping[str, str]  # for each column, what stands right above and below its name
    title: str  # the lines of text above the header and below the data
    separator: str | None  # None in a workbook or a Parquet file
    guessed_code_page: str | None = None  # if nothing confirms it

    @property
    def names(self) -> list[str]:
        return [name for name in self.rows.columns if name != LINE]

    def heading(self, name: str) -> str:
        return f"{name} {self.notes.get(name, '')}".strip()


def first_data_row(head: Sequence[Row]) -> int | None:
    """Where the data starts: rows of details above a table seldom pair a date with a number."""
    filled = [(index, cells) for index, row in enumerate(head) if (cells := _filled(row))]
    if (place := _below_dates_or_title([cells for _, cells in filled])) is not None:
        return filled[place][0]
    dated = [len(cells) > 1 and _is_data(cells) for _, cells in filled] + [True]
    for place, (_, cells) in enumerate(filled):
        if dated[place] and dated[place + 1] and any(map(words.NUMBER.fullmatch, cells)):
            while place and _is_unpriced(head[filled[place - 1][0]]):
                place -= 1
            return filled[place][0]
    return next((index for index, row in enumerate(head[1:], 1) if _is_unpriced(row)), None)


def make_table(above: Sequence[Row], rows: pl.DataFrame, separator: str | None = None) -> Table:
    """The table of the data `rows`, named from the best header among the lines `above` them."""
    cells = [name for name in rows.columns if name != LINE]
    rows = rows.with_columns(pl.col(cells).str.strip_chars(words.PADDING).replace("", None))
    top = [row for row in rows.select(cells).head(HEAD_ROWS).iter_rows() if any(row)]
    title, groups, header, units = _headings(above, top[: words.FEWEST_HOURS], len(cells))
    if separator and any(header):
        problem = f"lies beyond the last column: does a cell hold {separator!r} unquoted?"
        for cell in cells[max(place for place, name in enumerate(header) if name) + 1 :]:
            refuse_any(rows, rows[cell].is_not_null(), rows[cell], problem)
    # Files that were pasted together repeat the header.
    repeats = [pl.col(cell).eq_missing(name) for cell, name in zip(cells, header, strict=True)]
    is_header = pl.sum_horizontal(repeats) >= max(2, len(_filled(header)) / 2)
    rows = rows.filter(pl.any_horizontal(pl.col(cells).is_not_null()), ~is_header)
    tail = map(_filled, rows.tail(20).drop(LINE).rows())
    footer = [" ".join(row) for row in tail if not any(cell[0].isdigit() for cell in row)]

    names = _unique_names(header, groups)
    used = [place for place, cell in enumerate(cells) if header[place] or rows[cell].count()]
    return Table(
        rows=rows.select(LINE, *(pl.col(cells[place]).alias(names[place]) for place in used)),
        notes={names[place]: " ".join(line[place] for line in (groups, *units)) for place in used},
        title="\n".join([title, *footer]),
        separator=separator,
    )


def _headings(
    above: Sequence[Row], top: Sequence[Row], width: int
) -> tuple[str, list[str], list[str], list[list[str]]]:
    """The title, a row of group names, the header, and the rows of units below it."""
    blank = [""] * width
    lines = [blank, *(_padded(row, width) for row in above if _filled(row)), blank]
    if _lists_hours([cells for row in top if (cells := _filled(row))]):
        scores = [_fit_score(line, top) for line in lines]
    else:
        scores = [_header_score(line) for line in lines]
    at = max(range(len(lines)), key=lambda at: (scores[at], at))
    over = _filled(lines[at - 1])
    grouped = len(over) > 1 and not re.search(words.DATE, " ".join(over))
    title = "\n".join(" ".join(_filled(line)) for line in lines[:at])
    return title, lines[at - 1] if grouped else blank, lines[at], lines[at + 1 :]


def _filled(row: Row) -> list[str]:
    return [cell for cell in _padded(row, len(row)) if cell]


def _padded(row: Row, width: int) -> list[str]:
    cells = [" ".join((cell or "").split()).strip(words.PADDING) for cell in row]
    return (cells + [""] * width)[:width]


def _below_dates_or_title(lines: Sequence[Sequence[str]]) -> int | None:
    """Where rows start that have their dates above them: across the header, or in the title."""
    for place, above in enumerate(lines[:-1], 1):
        if len(above) >= words.FEWEST_HOURS and all(map(words.DATED.fullmatch, above[-20:])):
            return place
        if _lists_hours(lines[place:]):
            priced = (words.NUMBER.fullmatch(c) and not words.DATED.fullmatch(c) for c in above)
            return None if any(priced) else place  # or the date is in merged cells
    return None


def _lists_hours(lines: Sequence[Sequence[str]]) -> bool:
    """Whether the lines begin with a day's worth of hours, with more beside them but no date."""
    day = lines[: words.FEWEST_HOURS]
    return (
        all(words.HOUR_HEADING.fullmatch(cells[0]) for cells in day)
        and len({cells[0] for cells in day}) >= words.FEWEST_HOURS - 1
        and not any(words.DATED.fullmatch(cell) for cells in day for cell in cells)
        and any(words.NUMBER.fullmatch(cell) for cells in day for cell in cells[1:])
    )


def _is_data(cells: Sequence[str]) -> bool:
    if any(map(words.STAMP.fullmatch, cells)):
        return True
    numbers = [cell for cell in cells if words.NUMBER.fullmatch(cell)]
    return len(numbers) >= max(4, len(cells) / 3) and not _counts_hours(numbers)


def _counts_hours(numbers: Sequence[str]) -> bool:
    """Whether numbers begin as a day's hours do, even on a day when the clocks change."""
    day = [number.removesuffix(".0") for number in numbers[: words.FEWEST_HOURS]]
    if len(day) < words.FEWEST_HOURS or not all(map(str.isdecimal, day)):
        return False
    return all(abs(float(hour) - place - 0.5) <= 1.5 for place, hour in enumerate(day))


def _is_unpriced(row: Row) -> bool:
    """A row of data whose price is missing, unlike a detail such as "Exported, 2024-01-01"."""
    cells = _filled(row)
    stamps = sum(map(bool, map(words.STAMP.fullmatch, cells)))
    return len(row) > 1 and stamps > 0 and bool(words.STAMP.fullmatch(cells[0]) or len(cells) > 2)


def _fit_score(line: Sequence[str], top: Sequence[Row]) -> tuple[bool, int]:
    """Above rows of hours a header may hold dates, as a title does. It is told by its shape."""
    used = [any(column) for column in zip(*top, strict=True)]
    agreeing = sum(bool(name) == filled for name, filled in zip(line[1:], used[1:], strict=True))
    timed = _header_score(line)[0] and not re.search(words.DATE, " ".join(line))
    return any(line[1:]), 2 * agreeing + timed


def _header_score(line: Sequence[str]) -> tuple[bool, int]:
    """A header names the time and many columns. A line with only its first cell is a title."""
    dates = {cell for cell in line if words.DATED.fullmatch(cell)}
    hours = {cell for cell in line if words.HOUR_HEADING.fullmatch(cell)}
    if max(len(dates), len(hours)) >= words.FEWEST_HOURS:
        return True, len(set(line) - {""}) + (not line[0])
    names = {cell for cell in line if cell and not words.STAMP.fullmatch(cell)}
    if not names - {line[0]}:
        return False, 0
    timed = len(names) > 1 and any(words.TIME.search(words.fold(name)) for name in names)
    return timed, len(names) + (not line[0])


def _unique_names(header: Sequence[str], groups: Sequence[str]) -> list[str]:
    names: list[str] = []
    for place, (name, group) in enumerate(zip(header, groups, strict=True), 1):
        if name and header.count(name) > 1:
            name = f"{group} {name}"
        name = name.lstrip("^* ") or f"column {place}"  # Polars would take ^ or * for a pattern
        names.append(f"{name} ({place})" if name in names else name)
    return names
