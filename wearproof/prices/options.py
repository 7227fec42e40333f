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
    """Each field is the command-line flag of the same name. None leaves it to the file."""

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
