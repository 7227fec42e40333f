"""The `wearproof` command. Exit status: 0 fine, 1 a check failed, 2 bad input."""

import sys

import typer

from reference.errors import InputError
from wearproof.commands.backtest import backtest
from wearproof.commands.dispatch import dispatch
from wearproof.commands.prices import prices
from wearproof.terminal import notify

app = typer.Typer(
    help="Check, attack and run online algorithms that put a price on battery wear.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.callback()(lambda: None)  # keeps commands named, however few there are
app.command()(prices)
app.command()(backtest)
app.command()(dispatch)


def main() -> None:
    try:
        app(prog_name="wearproof")
    except InputError as error:
        notify(f"wearproof: {error}")
        sys.exit(2)
