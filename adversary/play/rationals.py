"""Rationals that NumPy accepts, for the exact run of a policy that calls `np.exp` and the like."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar, cast

from reference import Instance, Menu, Problem, Settings
from reference.model import distinct
from reference.settings import Parameters

Value = TypeVar("Value")


class Rational(Fraction):
    """Exact under Python's arithmetic. NumPy reads it as a float, as `math` reads a Fraction."""

    __slots__ = ()

    def __array__(self, dtype: None = None, copy: bool | None = None) -> object:
        import numpy as np

        return np.array(float(self), dtype=dtype)


def _closed(operation: Callable[..., object]) -> Callable[..., object]:
    def apply(*operands: object) -> object:
        result = operation(*operands)
        return Rational(result) if type(result) is Fraction else result

    return apply


_BINARY = ("add", "sub", "mul", "truediv", "mod", "pow")
for _name in (*_BINARY, *(f"r{name}" for name in _BINARY), "neg", "pos", "abs"):
    setattr(Rational, f"__{_name}__", _closed(getattr(Fraction, f"__{_name}__")))


def recast(value: Value, kind: type[Fraction]) -> Value:
    """The value with each Fraction in it made a `kind`, through any depth of tuples."""
    if isinstance(value, Fraction):
        return cast(Value, kind(value))
    if isinstance(value, tuple):
        rebuild = getattr(value, "_make", tuple)
        return cast(Value, rebuild(recast(item, kind) for item in value))
    return value


@dataclass(frozen=True, kw_only=True)
class RationalSettings(Settings):
    def parameters(self, problem: Problem) -> Parameters:
        return recast(super().parameters(problem), Rational)


def for_numpy(instance: Instance, settings: Settings) -> tuple[Instance, Settings]:
    """The same instance and settings, with a `Rational` for every number that a policy sees."""
    menus = {
        id(request): request.convert(lambda number: recast(number, Rational))
        for _, request in distinct(instance.requests)
        if isinstance(request, Menu)
    }
    requests = tuple(menus.get(id(request), request) for request in instance.requests)
    twin = copy(instance)  # The constructor would turn them back into plain Fractions.
    object.__setattr__(twin, "problem", recast(instance.problem, Rational))
    object.__setattr__(twin, "requests", requests)
    object.__setattr__(twin, "advice", recast(instance.advice, Rational))
    return twin, RationalSettings(**vars(settings))
