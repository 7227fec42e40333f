import random
from collections import deque
from types import SimpleNamespace

import numpy as np

from adversary.play.copying import copied


class Slotted:
    __slots__ = ("items",)


class State:
    def __init__(self):
        self.window, self.nested, self.array = deque([1], maxlen=2), ([[1]],), np.zeros(1)
        self.alias, self.me, self.coins = self.window, self, random.Random(0)
        self.slotted, self.space = Slotted(), SimpleNamespace(items={1})
        self.slotted.items = {"a": 1}


def test_a_copy_shares_nothing_that_can_change_and_keeps_its_aliases():
    state = State()
    twin = copied(state)
    twin.window.extend([2, 3])
    twin.nested[0][0].clear()
    twin.array += 1
    twin.slotted.items.clear()
    twin.space.items.clear()
    assert twin.me is twin and list(twin.alias) == [2, 3]
    assert twin.coins.random() == state.coins.random()
    assert (list(state.window), state.nested, state.array[0]) == ([1], ([[1]],), 0)
    assert (state.slotted.items, state.space.items) == ({"a": 1}, {1})
