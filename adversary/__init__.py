"""Builds worst cases. Importing this package loads no solver."""

from adversary.attacks.result import Attack, Bound, Frontier, Outcome
from adversary.worst_case import attack, frontier

__all__ = ["Attack", "Bound", "Frontier", "Outcome", "attack", "frontier"]
