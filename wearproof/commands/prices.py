"""`wearproof prices`: show how price files are read."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from wearproof.commands.policy_flags import Json
from wearproof.commands.price_flags import PriceFlags
from wearproof.views import prices as view
from wearproof.views.terminal import notify, print_json


def prices(
    files: Annotated[
        list[Path], Argument(metavar="FILE...", help="CSV, TSV, .xlsx or Parquet, in any order.")
    ],
    price_options: PriceFlags,
    as_json: Json = False,
) -> None:
    """Show how price files are read. Prints the column, zone, unit, resolution and span."""
    from wearproof.prices.reader import read_prices

    series = read_prices(files, price_options)
    for notice in series.notices:
        notify(notice)
    if as_json:
        print_json(view.as_json(series))
    else:
        view.show(series)
