"""The `wearproof` command. Exit status: 0 fine, 1 a check failed, 2 bad input."""

import gc
import io
import sys

import typer

from reference.errors import CheckError, InputError
from wearproof.commands.attack import attack
from wearproof.commands.audit import audit
from wearproof.commands.backtest import backtest
from wearproof.commands.dispatch import dispatch
from wearproof.commands.example import example
from wearproof.commands.frontier import frontier
from wearproof.commands.game import game
from wearproof.commands.groups import with_groups
from wearproof.commands.prices import prices
from wearproof.commands.run import replay, run
from wearproof.views.terminal import notify

app = typer.Typer(
    help="Check, attack and run online algorithms that put a price on battery wear.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (audit, run, replay, example, attack, frontier, game, prices, backtest, dispatch):
    app.command()(with_groups(command))


def main() -> None:
    sys.set_int_max_str_digits(0)  # exact results can be long; input has limits of its own
    gc.set_threshold(100_000)  # a long run makes millions of tuples, and no cycles
    if isinstance(sys.stdout, io.TextIOWrapper):  # a file's text may not fit its encoding
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="wearproof")
    except InputError as error:
        notify(f"wearproof: {error}")
        sys.exit(2)
    except CheckError as error:
        notify(f"wearproof: {error}")
        sys.exit(1)
