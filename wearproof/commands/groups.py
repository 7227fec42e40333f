"""Lets several commands share a group of flags, which Typer has no way to declare."""

import functools
import inspect
from collections.abc import Callable, Iterable
from typing import Any

Command = Callable[..., None]


def flag_group(
    name: str, flags: Iterable[inspect.Parameter], read: Callable[..., object]
) -> Callable[[Command], Command]:
    """Show Typer `flags` in place of the parameter `name`, which gets what `read` makes of them."""
    group = list(flags)

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def wrapper(**arguments: Any) -> None:
            value = read(**{flag.name: arguments.pop(flag.name) for flag in group})
            command(**{name: value}, **arguments)

        parameters: list[inspect.Parameter] = []
        for own in inspect.signature(command).parameters.values():
            parameters += group if own.name == name else [own.replace(kind=own.KEYWORD_ONLY)]
        wrapper.__dict__["__signature__"] = inspect.Signature(parameters)
        return wrapper

    return decorate
