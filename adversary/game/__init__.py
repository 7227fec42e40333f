"""The consistency game between Algorithm 2 and an adversary. Importing this loads no solver."""

from adversary.game.guard import ExactGuard
from adversary.game.values import Game

__all__ = ["ExactGuard", "Game"]
