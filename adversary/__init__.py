"""Builds worst cases. Importing this package loads no solver."""

from typing import TYPE_CHECKING

from adversary.lazy import lazy_exports

if TYPE_CHECKING:
    from adversary.attacks.result import Attack, Bound, Frontier, Outcome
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
    "Attack": "attacks.result",
    "Bound": "attacks.result",
    "Case": "fuzz.generators",
    "Finding": "fuzz.falsification",
    "Frontier": "attacks.result",
    "Outcome": "attacks.result",
    "attack": "worst_case",
    "cases": "fuzz.generators",
    "frontier": "worst_case",
    "search": "fuzz.falsification",
}

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_exports(__name__, _MODULES)
