"""What a user can say about price files that the files do not say themselves."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from reference.errors import InputError


class DateOrder(StrEnum):
    DAY_FIRST = "dmy"
    MONTH_FIRST = "mdy"


class Labels(StrEnum):
    """Which end of its interval a time names."""

    START = "start"
    END = "end"


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


@dataclass(frozen=True, kw_only=True)
class PriceOptions:
    """What `read_prices` cannot tell from the files. Options apply to all of them.

    Each is the command-line flag of the same name, and None leaves it to the file.

    - `column`: the price column's name, or whole words from it, in any case.
    - `where`: keeps the rows of one node or product, such as `{"Settlement Point": "HB_NORTH"}`.
      The key "sheet" picks a sheet of a workbook.
    - `timezone`: the market's zone, such as "Europe/Berlin", "UTC" or "+10:00". Days begin at its
      midnight, and times for which neither the file nor its publisher has a zone are read in it.
    - `time_column`: the column that gives the time, where several could.
    - `labels`: "start" or "end", the end of its interval that each time names.
    - `date_order`: "dmy" or "mdy", for dates such as 01/02/2024.
    - `unit`: such as "EUR/MWh", "ct/kWh" or "kWh". It outranks the file's own.
    - `decimal`: "point" or "comma", for numbers such as 1,234.
    - `idle_gaps`: keep a day with missing prices, marked incomplete, instead of refusing the file.

    Raises `InputError` if `labels`, `date_order` or `decimal` is none of its choices.
    """

    column: str | None = None
    where: Mapping[str, str] = field(default_factory=dict)
    timezone: str | None = None
    time_column: str | None = None
    labels: Labels | None = None
    date_order: DateOrder | None = None
    unit: str | None = None
    decimal: DecimalMark | None = None
    idle_gaps: bool = False

    def __post_init__(self) -> None:
        for name, kind in ("labels", Labels), ("date_order", DateOrder), ("decimal", DecimalMark):
            if (value := getattr(self, name)) not in (None, *kind):
                raise InputError(f"{name} is {value!r}; choose {' or '.join(kind)}")
