"""The run that is under way: the branches that it has taken, and what it could not model."""

import sys
import traceback
from collections.abc import Callable
from contextvars import ContextVar
from functools import wraps
from pathlib import Path
from types import FrameType
from typing import NoReturn, ParamSpec, Protocol, TypeVar

from proofs_check.logic.terms import Formula

_PROVER = ("proofs_check.logic.", "proofs_check.symbolic.", "proofs_check.prover.")
_LIBRARIES = {"abc", "collections", "dataclasses", "enum", "fractions", "functools", "weakref"}
_LIBRARIES |= {"reprlib"}  # it wraps a dataclass's __repr__ from Python 3.13 on

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class NotModelled(BaseException):
    """Ends a path. It is no `Exception`, and the path remembers it even if it is caught."""


class Execution(Protocol):
    gap: str | None  # the first thing that was not modelled, with its place
    formatted: str | None  # where a number became text, which only an error's message may do

    def fork(self, condition: Formula) -> bool: ...

    def assume(self, fact: Formula, name: str = "") -> None: ...


current: ContextVar[Execution] = ContextVar("execution")


def is_trusted(module: str | None) -> bool:
    """The prover itself, and the parts of the standard library whose code it does not watch."""
    return is_library(module) or str(module).startswith(_PROVER)


def is_library(module: str | None) -> bool:
    return module in _LIBRARIES or str(module).startswith("namedtuple_")


def is_gate(frame: FrameType) -> bool:
    """Whether this is the frame of `Watch.watched`, below which code is watched."""
    return frame.f_code.co_name == "watched" and is_trusted(module_of(frame))


def is_reference(module: str) -> bool:
    return module.partition(".")[0] == "reference"


def module_of(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__"))


def place() -> str:
    """The file and line of watched code that is running. A user's comes before `reference`'s."""
    frames = []
    for frame, _ in traceback.walk_stack(sys._getframe(1)):
        if is_gate(frame):
            break
        if frame.f_trace and not is_trusted(module_of(frame)):
            frames.append(frame)
    else:
        return ""
    frames.sort(key=_distance_from_the_user)
    return f"{Path(frames[0].f_code.co_filename).name}, line {frames[0].f_lineno}" if frames else ""


def _distance_from_the_user(frame: FrameType) -> tuple[bool, ...]:
    package = module_of(frame).partition(".")[0]
    generated = frame.f_code.co_filename == "<string>"
    ours = package == "proofs_check", is_reference(package)
    return package in sys.stdlib_module_names, generated, *ours


def asker() -> FrameType:
    """Within a `__class__` property: the frame that is testing the type."""
    frames = (frame for frame, _ in traceback.walk_stack(sys._getframe(2)))
    return next(frame for frame in frames if module_of(frame) != "abc")


def may_see_symbols(frame: FrameType) -> bool:
    """Whether this frame may learn a symbol's own class. `singledispatch` may, for `reference`."""
    if module_of(frame) == "functools" and frame.f_back:
        caller = module_of(frame.f_back)
        return is_reference(caller) or is_trusted(caller)
    return is_trusted(module_of(frame))


def refuse(what: str, where: str | None = None) -> NoReturn:
    """End this path, which no proof may then pass through."""
    execution, where = current.get(None), where or place()
    message = f"{where}: {what}" if where else what
    if execution is None:
        raise TypeError(message)
    execution.gap = execution.gap or message
    raise NotModelled


def unwatched(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """For the prover's own code, which watched code calls. Watching it would only be slow."""

    @wraps(function)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        watcher = sys.gettrace()
        sys.settrace(None)
        try:
            return function(*args, **kwargs)
        finally:
            sys.settrace(watcher)

    return call
