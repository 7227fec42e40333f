"""Editing the source of a loaded function, for the length of a test."""

import inspect
from pathlib import Path
from types import CodeType


def plant(monkeypatch, function, old, new):
    """Every caller then runs the function with the first `old` in its source replaced by `new`."""
    source, path = inspect.getsource(function), Path(inspect.getfile(function))
    assert old in source, f"{function.__qualname__} no longer holds {old!r}"
    module = path.read_text("utf-8").replace(source, source.replace(old, new, 1))
    codes = {code.co_qualname: code for code in _nested(compile(module, path, "exec"))}
    monkeypatch.setattr(function, "__code__", codes[function.__qualname__])


def _nested(code):
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _nested(constant)
