"""Vetting each line before it runs on symbols.

A symbol can refuse `float(x)` by itself. It cannot see `type(x)`, `x is y`, a random draw, a global
that changes or an error that is caught. So each line's bytecode is read when it is first reached.
"""

import dis
import gc
import inspect
import signal
import sys
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from enum import Enum
from pathlib import Path
from types import CodeType, FrameType, ModuleType
from typing import Any, TypeVar

from proofs_check.symbolic.by_name import second_argument_is_quoted
from proofs_check.symbolic.constants import Constants, is_generated
from proofs_check.symbolic.execution import (
    NotModelled,
    is_gate,
    is_library,
    is_reference,
    is_trusted,
    module_of,
    place,
    refuse,
)
from proofs_check.symbolic.fixed_settings import notice_reads
from proofs_check.symbolic.instructions import instructions
from proofs_check.symbolic.ratios import symbolic_ratios
from proofs_check.symbolic.symbols import Condition, Symbol
from reference import Settings
from reference.numbers import choose

Result = TypeVar("Result")

MAX_LINES = 200_000
"""On one path. More is taken for a loop without end."""

_FORBIDDEN = {
    "STORE_GLOBAL": "a global is assigned, which is state outside the object",
    "DELETE_GLOBAL": "a global is deleted, which is state outside the object",
    "DELETE_ATTR": "an attribute is deleted",
    "IMPORT_NAME": "a module is imported inside a function",
    "LOAD_BUILD_CLASS": "a class is made inside a function",
    "BUILD_SET": "a set hashes its members",
    "MATCH_MAPPING": "a pattern tests whether a value is a dict",
}
_ATTRIBUTE = ("LOAD_ATTR", "LOAD_METHOD", "LOAD_SUPER_ATTR", "STORE_ATTR")
_REFLECTION = ("gi_", "f_back", "f_globals", "f_locals", "tb_", "mro")
_HARMLESS = {"__init__", "__post_init__", "__call__", "__name__"}
_ROUTINE = (StopIteration, GeneratorExit, NotModelled)
_OF_SYMBOLS = (*Symbol.__slots__, *Condition.__slots__)  # attributes that no real number has
_ASKERS = {"getattr": getattr, "hasattr": hasattr}
_IDENTITY = "`is` is modelled only before None or a global enum's member; write =="
_IDENTITY_OF_A_NOTE = "the note of any ROB or adviser may be this enum member; write == for `is`"


class Watch:
    def __init__(self) -> None:
        self.constants = Constants()
        self.stores: dict[str, str] = {}  # each attribute that was assigned, and where last
        self.raised: tuple[BaseException, str] | None = None  # on this path, with its place
        self.settings_read: set[str] = set()  # of "window" and "guard", which a proof fixes
        self.tests_for_none = False  # whether a line that was run does, other than in `Settings`
        self.may_test_a_note = ""  # a place outside `reference` where one does
        self.models_ratios = False
        self._shows_notes = False
        self._lines: dict[tuple[CodeType, int, int], list[str]] = {}  # vetted; what each assigns
        self._count = 0
        handlers = map(signal.getsignal, signal.valid_signals())
        self._signal_handlers = {id(getattr(handler, "__code__", None)) for handler in handlers}

    def begin(self) -> None:
        self.raised, self._count = None, 0

    def show_notes(self) -> None:
        """From now on, code outside `reference` may hold the multiplier or note of any policy."""
        if not self._shows_notes:
            self._shows_notes = True
            self._lines.clear()

    def watched(self, function: Callable[..., Result], *arguments: object) -> Result:
        """Call code that is under proof."""
        outer, collects = sys.gettrace(), gc.isenabled()
        gc.disable()  # or its callbacks and finalisers would pass for code under proof
        release = notice_reads(self.settings_read.add)
        ratios = ExitStack()
        if self.models_ratios:
            ratios.enter_context(symbolic_ratios())
        sys.settrace(self._on_call)
        try:
            result = function(*arguments)
        finally:
            sys.settrace(outer)
            ratios.close()
            release()
            if collects:
                gc.enable()
            name = self.constants.overwritten(self.stores)
            if name:
                refuse(
                    f".{name} is set on a class or function, outside the object", self.stores[name]
                )
        if self.raised:
            error, where = self.raised
            refuse(f"{type(error).__name__} is raised and then swallowed", where)
        return result

    def vet(self, value: Any) -> None:
        """Refuse a policy or a function that holds anything changeable."""
        if reason := self.constants.objection(value):
            refuse(reason, definition_of(value))

    def _on_call(self, frame: FrameType, _: str, __: object) -> Any:
        """Watch what watched code calls, be it through a library, but not what the prover calls."""
        if is_trusted(module_of(frame)) or id(frame.f_code) in self._signal_handlers:
            return None
        caller = frame.f_back
        while caller and is_library(module_of(caller)):
            caller = caller.f_back
        return self._on_event if caller and (caller.f_trace or is_gate(caller)) else None

    def _on_event(self, frame: FrameType, event: str, argument: Any) -> Any:
        if event == "line":
            self._on_line(frame)
        elif event == "exception":
            error = argument[1]
            if self.raised is None and not isinstance(error, _ROUTINE):
                self.raised = error, place()
        return self._on_event

    def _on_line(self, frame: FrameType) -> None:
        self._count += 1
        if self._count > MAX_LINES:
            refuse("a loop does not end")
        key = frame.f_code, frame.f_lineno, id(frame.f_globals)
        if key not in self._lines:
            self._lines[key] = self._vet_line(frame)
        for name in self._lines[key]:
            self.stores[name] = f"{Path(frame.f_code.co_filename).name}, line {frame.f_lineno}"

    def _vet_line(self, frame: FrameType) -> list[str]:
        code = frame.f_code
        if is_generated(code):
            return []
        steps = instructions(code)
        here = [
            i for i, s in enumerate(steps) if s.positions and s.positions.lineno == frame.f_lineno
        ]
        for index in here:
            if reason := self._objection(frame, steps, index):
                package = module_of(frame).partition(".")[0]
                in_library = package in sys.stdlib_module_names
                refuse(f"a call runs the code of {package}; {reason}" if in_library else reason)
        line = [steps[index] for index in here]
        by_jump = any(step.opname.endswith("NONE") for step in line)
        by_is = code is not choose.__code__ and any(step.opname == "IS_OP" for step in line)
        if (by_jump or by_is) and module_of(frame) != Settings.__module__:
            if is_reference(module_of(frame)):
                self.tests_for_none = True
            elif self._shows_notes:
                self.tests_for_none, self.may_test_a_note = True, self.may_test_a_note or place()
        return [step.argval for step in line if step.opname == "STORE_ATTR"]

    def _objection(
        self, frame: FrameType, steps: Sequence[dis.Instruction], index: int
    ) -> str | None:
        operation, name = steps[index].opname, steps[index].argval
        if operation in ("LOAD_GLOBAL", "LOAD_NAME"):
            dotted, value = _resolve(frame, steps[index:])
            if dotted in _ASKERS and value is _ASKERS[dotted] and _may_ask(frame, steps, index):
                return None
            reason = self.constants.objection(value)
            return reason and f"{dotted}: {reason}"
        if operation in (*_ATTRIBUTE, "LOAD_CONST") and isinstance(name, str):
            if name in ("__setattr__", "__index__") and is_reference(module_of(frame)):
                return None  # how a frozen class builds itself, and how a constant is made exact
            if operation == "LOAD_CONST" and _asks_by_name(frame.f_code):
                return _against_asking_for(name)
            if operation in _ATTRIBUTE or _is_special(name):
                return _against_using(name)
        if operation == "MATCH_CLASS":  # the step before loads the keywords of the pattern
            return next(filter(None, map(_against_asking_for, steps[index - 1].argval)), None)
        if operation == "IS_OP" and frame.f_code is not choose.__code__:  # it hands symbols on
            fixed = not steps[index].is_jump_target and _is_singleton(frame, steps[:index])
            if fixed and self._shows_notes and steps[index - 1].opname != "LOAD_CONST":
                return _IDENTITY_OF_A_NOTE
            return None if fixed else _IDENTITY
        return _FORBIDDEN.get(operation)


def _resolve(frame: FrameType, steps: Sequence[dis.Instruction]) -> tuple[str, object]:
    """The global that the first step loads, followed through modules, as in `math.exp`."""
    dotted = steps[0].argval
    value = frame.f_globals.get(dotted, frame.f_builtins.get(dotted))
    for step in steps[1:]:
        if not isinstance(value, ModuleType) or step.opname not in ("LOAD_ATTR", "LOAD_METHOD"):
            break
        dotted, value = f"{dotted}.{step.argval}", getattr(value, step.argval, None)
    return dotted, value


def _is_special(name: str) -> bool:
    return name.startswith("__") and name.endswith("__") and name not in _HARMLESS


def _against_using(name: str) -> str | None:
    """Why code may not read or set this attribute, or None if it may."""
    if _is_special(name) or name.startswith(_REFLECTION):
        return f"{name} looks inside an object, or tests its type"
    return None


def _against_asking_for(name: str) -> str | None:
    """Why code may not ask whether a value has this attribute, or None if it may."""
    if reason := _against_using(name):
        return reason
    if name in _OF_SYMBOLS:
        return f"an attribute named {name!r} may be asked of a number; rename it"
    return None


def _asks_by_name(code: CodeType) -> bool:
    return any(name in code.co_names for name in _ASKERS)


def _may_ask(frame: FrameType, steps: Sequence[dis.Instruction], index: int) -> bool:
    """Whether the `getattr` or `hasattr` that this step loads gets a name that can be vetted."""
    return is_reference(module_of(frame)) or second_argument_is_quoted(steps[index + 1 :])


def _is_singleton(frame: FrameType, steps: Sequence[dis.Instruction]) -> bool:
    """Whether the last steps can only have loaded None or a member of an enum."""
    *_, before, last = steps
    if last.opname == "LOAD_CONST":
        return last.argval is None
    is_member = last.opname == "LOAD_ATTR" and before.opname == "LOAD_GLOBAL"
    return is_member and isinstance(getattr(_resolve(frame, [before])[1], last.argval, None), Enum)


def definition_of(value: Any) -> str:
    """The file and line at which a class or a function is written."""
    value = getattr(value, "func", value)
    with suppress(OSError, TypeError):
        return f"{Path(inspect.getfile(value)).name}, line {inspect.getsourcelines(value)[1]}"
    members = [value]
    if isinstance(value, type):
        members = [member for kind in value.__mro__ for member in vars(kind).values()]
    code = next((m.__code__ for m in members if hasattr(m, "__code__")), None)
    return f"{Path(code.co_filename).name}, line {code.co_firstlineno}" if code else ""
