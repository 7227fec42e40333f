"""Files, the battery on real prices, and the command line."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from wearproof.battery.backtest import backtest
    from wearproof.battery.description import Battery
    from wearproof.battery.model import DayModel
    from wearproof.battery.synthetic import synthetic_market
    from wearproof.battery.terms import Terms
    from wearproof.files.reading import read_instance
    from wearproof.files.writing import write_instance
    from wearproof.prices.options import PriceOptions
    from wearproof.prices.reader import read_prices

__all__ = [
    "Battery",
    "DayModel",
    "PriceOptions",
    "Terms",
    "backtest",
    "read_instance",
    "read_prices",
    "synthetic_market",
    "write_instance",
]

_MODULES = {
    "Battery": "battery.description",
    "DayModel": "battery.model",
    "PriceOptions": "prices.options",
    "Terms": "battery.terms",
    "backtest": "battery.backtest",
    "read_instance": "files.reading",
    "read_prices": "prices.reader",
    "synthetic_market": "battery.synthetic",
    "write_instance": "files.writing",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Load each name on first use: most bring Numba, Polars or CVXPY with them."""
        if name not in _MODULES:
            raise AttributeError(f"module 'wearproof' has no attribute {name!r}")
        return getattr(import_module(f"wearproof.{_MODULES[name]}"), name)
