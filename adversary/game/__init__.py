"""The consistency game between Algorithm 2 and an adversary. Importing this loads no solver."""

from adversary.game.comparison import Comparison, Tally, compare
from adversary.game.guard import ExactGuard
from adversary.game.strategies import Offer, attack, defend, duel, margin, punish
from adversary.game.values import Game

__all__ = [
    "Comparison",
    "ExactGuard",
    "Game",
    "Offer",
    "Tally",
    "attack",
    "compare",
    "defend",
    "duel",
    "margin",
    "punish",
]
