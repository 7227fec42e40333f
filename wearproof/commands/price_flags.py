"""The flags that say how to read price files, for every command that takes such files."""

from typing import Annotated

from typer import Option

from reference.errors import InputError
from wearproof.commands.groups import FlagGroup
from wearproof.prices.options import DateOrder, DecimalMark, Labels, PriceOptions


def _options(
    *,
    column: Annotated[
        str | None, Option(metavar="NAME", help="The price column: its name, or words from it.")
    ] = None,
    where: Annotated[
        list[str] | None,
        Option(metavar="KEY=VALUE", help="Keep rows with VALUE in column KEY. May be repeated."),
    ] = None,
    timezone: Annotated[
        str | None,
        Option(
            metavar="ZONE",
            help="The market's zone, such as Europe/Berlin or +10:00. It sets where days begin, "
            "and reads times that name no zone.",
        ),
    ] = None,
    time_column: Annotated[
        str | None, Option(metavar="NAME", help="The column of dates, if there are several.")
    ] = None,
    labels: Annotated[
        Labels | None, Option(help="Whether a time is the start or the end of its interval.")
    ] = None,
    date_order: Annotated[
        DateOrder | None, Option(help="Whether 01/02/2024 has its day or its month first.")
    ] = None,
    unit: Annotated[
        str | None, Option(metavar="UNIT", help="The prices' unit, such as EUR/MWh or ct/kWh.")
    ] = None,
    decimal: Annotated[
        DecimalMark | None, Option(help="The decimal mark, where 1,234 could be read both ways.")
    ] = None,
    idle_gaps: Annotated[
        bool, Option("--idle-gaps", help="Accept gaps: the battery idles on incomplete days.")
    ] = False,
) -> PriceOptions:
    return PriceOptions(
        column=column,
        where=_conditions(where or []),
        timezone=timezone,
        time_column=time_column,
        labels=labels,
        date_order=date_order,
        unit=unit,
        decimal=decimal,
        idle_gaps=idle_gaps,
    )


def _conditions(pairs: list[str]) -> dict[str, str]:
    conditions: dict[str, str] = {}
    for pair in pairs:
        key, equals, value = pair.partition("=")
        if not equals:
            raise InputError(f"--where {pair}: write it as KEY=VALUE, such as Node=HB_NORTH")
        if conditions.setdefault(key, value) != value:
            raise InputError(f"--where gives two values for {key}: a series has only one")
    return conditions


PriceFlags = Annotated[PriceOptions, FlagGroup(_options)]
