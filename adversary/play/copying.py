"""Copying a policy in mid-run, several times faster than `copy.deepcopy`."""

from collections import deque
from copy import deepcopy
from fractions import Fraction
from functools import cache
from random import Random
from types import FunctionType, NoneType
from typing import TypeVar, cast

from adversary.game.values import Game
from reference import Action, Bounds, Curve, Menu, Problem, Settings
from reference.settings import Parameters

Value = TypeVar("Value")

_IMMUTABLE = frozenset(
    {bool, float, int, str, Fraction, FunctionType, NoneType}
    | {Action, Bounds, Curve, Game, Menu, Parameters, Problem, Settings}
)
_COPY_HOOKS = ("__deepcopy__", "__getstate__", "__setstate__", "__reduce__", "__reduce_ex__")


def copied(value: Value) -> Value:
    """A deep copy that shares what cannot change."""
    return cast(Value, _copy(value, {}))


def _copy(value: object, memo: dict[int, object]) -> object:
    kind: type = type(value)
    if kind in _IMMUTABLE or isinstance(value, float):
        return value
    if id(value) in memo:
        return memo[id(value)]
    if _is_plain(kind):
        twin: object = object.__new__(kind)
        memo[id(value)] = twin
        fields = vars(twin)
        for name, field in vars(value).items():
            fields[name] = field if type(field) in _IMMUTABLE else _copy(field, memo)
        return twin
    if isinstance(value, tuple) and not hasattr(value, "__dict__"):
        return tuple.__new__(type(value), [_copy(item, memo) for item in value])
    if isinstance(value, list | deque) and _IMMUTABLE.issuperset(map(type, value)):
        memo[id(value)] = value.copy() if kind in (list, deque) else deepcopy(value, memo)
        return memo[id(value)]
    if type(value) is Random:
        generator = memo[id(value)] = Random.__new__(Random)
        generator.setstate(value.getstate())
        return generator
    return deepcopy(value, memo)


@cache
def _is_plain(kind: type) -> bool:
    """Whether all of an instance's state is in its `__dict__`."""
    bases = kind.__mro__[:-1]
    hooked = any(hook in vars(base) for base in bases for hook in (*_COPY_HOOKS, "__new__"))
    slotted = any(vars(base).get("__slots__") for base in bases)
    in_python = all("__module__" in vars(base) for base in bases)
    return in_python and kind.__dictoffset__ != 0 and not (hooked or slotted)
