"""The facts of the command line: its flags, and what a command prints and writes."""

import csv
import io
import json
import re
import runpy
import shlex
import sys
from collections import defaultdict
from contextlib import chdir, redirect_stderr, redirect_stdout, suppress
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from typer.core import TyperGroup

from tests.release.facts import listed

TYPES = {
    type(None): "null",
    bool: "boolean",
    int: "integer",
    float: "number",
    str: "string",
    list: "list",
    dict: "object",
}
STATED_DEFAULT = re.compile(r"\[default: (\d[\d./]*)\]")
DEPENDS_ON_THE_MACHINE = "audit --jobs"


class Result(NamedTuple):
    status: int
    out: str
    err: str
    written: dict[str, Path]


def call(line, folder):
    """Run `python -m wearproof LINE` in `folder`, but in this process."""
    before = set(folder.rglob("*"))
    out, err, status = io.StringIO(), io.StringIO(), 0
    with (
        chdir(folder),
        redirect_stdout(out),
        redirect_stderr(err),
        patch.object(sys, "argv", ["wearproof", *shlex.split(line)]),
        patch.object(sys, "path", list(sys.path)),
    ):
        try:
            runpy.run_module("wearproof", run_name="__main__")
        except SystemExit as stop:
            status = stop.code or 0
        finally:
            sys.modules.pop("released_plugins", None)  # the next call may have another folder
    new = sorted(path for path in set(folder.rglob("*")) - before if path.is_file())
    written = {path.relative_to(folder).as_posix(): path for path in new if path.suffix != ".lock"}
    return Result(status, out.getvalue(), err.getvalue(), written)


def commands(folder):
    """Each command's parser, caught as the program starts."""
    with patch.object(TyperGroup, "main", autospec=True) as started:
        call("--help", folder)
    group = started.call_args.args[0]
    context = group.context_class(group)
    return {name: group.get_command(context, name) for name in group.list_commands(context)}


def flags(name, command):
    facts, required = {}, []
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    for each in command.params:
        names = [f"argument {arguments.index(each) + 1}"] if each in arguments else each.opts
        required += names[:1] if each.required else []
        for flag in names:
            facts |= _flag(f"{name} {flag}", each)
        for flag in each.secondary_opts:
            facts[f"{name} {flag}", "negates"] = each.opts[0]
    return {(name, "requires"): listed(sorted(required))} | facts


def _flag(subject, flag):
    traits = ["a switch" if getattr(flag, "is_flag", False) else "a value"]
    if flag.multiple or flag.nargs == -1:
        traits.append("repeatable")
    facts = {(subject, "is"): listed(traits)}
    if not flag.required and subject != DEPENDS_ON_THE_MACHINE:
        facts[subject, "default"] = _default(flag)
    if hasattr(flag.type, "choices"):
        facts[subject, "choices"] = listed(map(str, flag.type.choices))
    for aspect, limit in (("least", "min"), ("most", "max")):
        if getattr(flag.type, limit, None) is not None:
            facts[subject, aspect] = str(getattr(flag.type, limit))
    return facts


def _default(flag):
    """A number counts the same whether the parser supplies it or the help states it."""
    stated = STATED_DEFAULT.search(flag.help or "")
    if flag.default is None and getattr(flag, "is_flag", False):
        return "False"
    text = stated[1] if flag.default is None and stated else str(flag.default)
    with suppress(ValueError):
        return str(Fraction(text))
    return text


def outputs(result):
    """The exit status, each JSON key's type and value, and the files with their columns."""
    facts = {("status", "equals"): str(result.status)}
    if result.out.startswith("{"):
        facts |= keys(json.loads(result.out))
    for name, path in result.written.items():
        if path.suffix == ".smt2":  # a proof may change its obligations
            name = str(Path(name).with_stem("*").as_posix())
        facts[name, "is"] = "written"
        if path.suffix == ".csv":
            header = next(csv.reader(path.read_text(encoding="utf-8").splitlines()))
            facts[name, "columns"] = listed(header)
        if path.name == "result.json":
            facts |= keys(json.loads(path.read_text(encoding="utf-8")), name)
    return facts


def keys(document, root=""):
    """The items of a list share one path, such as `.steps[].wear`."""
    found = defaultdict(list)
    for path, value in _walk(document, root):
        found[path].append(value)
    facts = {}
    for path, values in found.items():
        aspect = "items" if path.endswith("[]") else "type"
        facts[path, aspect] = listed(sorted({TYPES[type(value)] for value in values}))
        if not any(isinstance(value, list | dict) for value in values):
            facts[path, "value"] = json.dumps(values if "[]" in path else _short(values[0]))
    return facts


def _walk(value, path):
    if isinstance(value, dict):
        children = [(f"{path}.{key}", child) for key, child in value.items()]
    else:
        children = [(f"{path}[]", child) for child in value] if isinstance(value, list) else []
    for place, child in children:
        yield place, child
        yield from _walk(child, place)


def _short(value):
    """A long fraction as a float."""
    long_fraction = isinstance(value, str) and re.fullmatch(r"-?\d+/\d{10,}", value)
    return float(Fraction(value)) if long_fraction else value
