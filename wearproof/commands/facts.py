"""How `prices`, `backtest` and `dispatch` print what they found."""

import shutil
import textwrap
from collections.abc import Mapping

from wearproof.terminal import say


def print_facts(facts: Mapping[str, str]) -> None:
    """Labelled sentences, wrapped to the terminal."""
    width = min(max(shutil.get_terminal_size().columns, 40), 100)
    for label, text in facts.items():
        lines = textwrap.wrap(text, width - 12, break_on_hyphens=False, break_long_words=False)
        say(f"{label:<12}" + ("\n" + " " * 12).join(lines))
