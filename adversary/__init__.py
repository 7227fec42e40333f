"""Builds worst cases. Importing this package loads no solver."""

from importlib import import_module
from typing import TYPE_CHECKING

from adversary.attacks.result import Attack, Bound, Frontier, Outcome

if TYPE_CHECKING:
    from adversary.fuzz.falsification import Finding, search
    from adversary.fuzz.generators import Case, cases
    from adversary.worst_case import attack, frontier

__all__ = [
    "Attack",
    "Bound",
    "Case",
    "Finding",
    "Frontier",
    "Outcome",
    "attack",
    "cases",
    "frontier",
    "search",
]

_MODULES = {
    "Case": "fuzz.generators",
    "Finding": "fuzz.falsification",
    "attack": "worst_case",
    "cases": "fuzz.generators",
    "frontier": "worst_case",
    "search": "fuzz.falsification",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Load each name on first use: they bring NumPy or Hypothesis with them."""
        if name not in _MODULES:
            raise AttributeError(f"module 'adversary' has no attribute {name!r}")
        return getattr(import_module(f"adversary.{_MODULES[name]}"), name)
