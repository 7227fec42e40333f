"""Advice as the command line gives it: a number, "trailing", "replan", or a file."""

import os
from pathlib import Path

from reference import InputError
from reference.numbers import parse_number
from wearproof.battery.advice import REPLAN, TRAILING, Advice
from wearproof.prices.dated import read_dated_values
from wearproof.prices.options import PriceOptions


def read_advice(text: str | None, options: PriceOptions) -> Advice:
    if text is None or text.lower() == TRAILING:
        return TRAILING
    if text.lower() == REPLAN:
        return REPLAN
    try:
        return float(parse_number(text))
    except InputError as error:
        if not os.path.exists(text):  # noqa: PTH110 (Path.exists raises on a long name)
            raise InputError(
                f'--advice is not "{TRAILING}", "{REPLAN}" or a file, and {error}'
            ) from None
    return read_dated_values(Path(text), options)
