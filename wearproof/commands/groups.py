"""Lets several commands share a group of flags, which Typer has no way to declare.

A group is a function whose parameters are flags, or other groups. A command asks for its result:

    def _size(power: Power = 1, energy: Energy = 2) -> Size: ...

    SizeFlags = Annotated[Size, FlagGroup(_size)]

    def command(*, size: SizeFlags) -> None: ...
"""

import functools
import inspect
from collections.abc import Callable
from typing import NamedTuple


class FlagGroup(NamedTuple):
    """Marks a parameter that stands for the flags of `read`, and gets what `read` returns."""

    read: Callable[..., object]


def with_groups(function: Callable[..., object]) -> Callable[..., object]:
    """The function as Typer must see it, with each group replaced by its flags."""
    groups: dict[str, Callable[..., object]] = {}
    flags: list[inspect.Parameter] = []
    for parameter in inspect.signature(function).parameters.values():
        marks = getattr(parameter.annotation, "__metadata__", ())
        if marks and isinstance(marks[-1], FlagGroup):
            groups[parameter.name] = with_groups(marks[-1].read)
            flags += inspect.signature(groups[parameter.name]).parameters.values()
        else:
            flags.append(parameter.replace(kind=parameter.KEYWORD_ONLY))

    @functools.wraps(function)
    def call(**given: object) -> object:
        values = {}
        for name, read in groups.items():
            own = {flag: given.pop(flag) for flag in inspect.signature(read).parameters}
            values[name] = read(**own)
        return function(**given, **values)

    vars(call)["__signature__"] = inspect.Signature(flags)
    call.__annotations__ = {flag.name: flag.annotation for flag in flags}
    return call
