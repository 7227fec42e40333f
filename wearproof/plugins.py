"""The one loader of users' code, and the policies and guards that flags and files can name.

Loading runs code, so a `module:name` must come from a flag and never from a file.
"""

import inspect
import traceback
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from adversary.game import ExactGuard
from reference import (
    POLICIES,
    Guard,
    InputError,
    PaperGuard,
    Policy,
    PolicyFactory,
    RefinedGuard,
    SoundGuard,
)
from reference.errors import CheckError
from wearproof import user_code

GUARDS: Mapping[str, type[Guard]] = {
    guard.name: guard for guard in (PaperGuard, SoundGuard, RefinedGuard, ExactGuard)
}
DEFAULT_ROB, DEFAULT_ADVISER = "robust", "advice"

_installed: set[str] = set()  # the users' modules that an ordinary import found
_loaded: dict[str, object] = {}  # their classes and functions, by the name in the flag


def load_module(source: str | Path) -> ModuleType:
    """A whole file, a module in the current folder, or else an installed module."""
    name = str(source)
    parts = name.split(".")
    if isinstance(source, Path) or name.endswith(".py") or not all(map(str.isidentifier, parts)):
        if not Path(name).is_file():
            raise InputError(f"{name}: no such file")
        importing = partial(user_code.import_file, Path(name).resolve())
    elif parts[0] in user_code.OUR_PACKAGES:
        importing = partial(import_module, name)
    elif _is_local(Path(*parts)):
        importing = partial(user_code.import_from, Path.cwd(), name)
    else:
        importing = partial(import_module, name)
        _installed.add(name)
    with blaming(name):
        return importing()


def _is_local(module: Path) -> bool:
    return module.with_suffix(".py").is_file() or (module / "__init__.py").is_file()


def load(name: str) -> Callable[..., Any]:
    """The class or function that `module:name` or `FILE.py:name` stands for."""
    source, _, attribute = name.rpartition(":")
    if not source or not attribute:
        raise InputError(f"{name}: write it as module:name or FILE.py:name")
    module = load_module(source)
    if not hasattr(module, attribute):
        raise InputError(f"{name}: {source} has no attribute {attribute!r}")
    found: Callable[..., Any] = getattr(module, attribute)
    if not callable(found):
        raise InputError(f"{name}: not a class, nor a function")
    _loaded[name] = found
    return found


def policy_named(
    name: str, *, rob: str = DEFAULT_ROB, adviser: str = DEFAULT_ADVISER
) -> PolicyFactory:
    """One of ours, or a user's. `rob` and `adviser` are for a policy that follows two others."""
    factory = POLICIES[name] if name in POLICIES else _theirs("policy", name, POLICIES)
    if isinstance(factory, type) and not issubclass(factory, Policy):
        raise InputError(f"policy {name}: not a subclass of reference.Policy, nor a function")
    followed: dict[str, Any] = {}
    if rob != DEFAULT_ROB:
        followed["robust"] = policy_named(rob)
    if adviser != DEFAULT_ADVISER:
        followed["adviser"] = policy_named(adviser)
    if not _takes(factory, *followed):
        ours = [key for key, each in POLICIES.items() if _takes(each, "robust", "adviser")]
        raise InputError(f"--rob and --adviser go with --policy {' or '.join(ours)}")
    return partial(factory, **followed) if followed else factory


def _takes(factory: PolicyFactory, *keywords: str) -> bool:
    try:
        inspect.signature(factory).bind_partial(**dict.fromkeys(keywords))
    except TypeError:
        return False
    return True


def guard_named(name: str) -> type[Guard]:
    """One of ours, or a user's. One that has taken a name of ours gets that of its class."""
    guard = GUARDS[name] if name in GUARDS else _theirs("guard", name, GUARDS)
    if not (isinstance(guard, type) and issubclass(guard, Guard)):
        raise InputError(f"guard {name}: not a subclass of reference.Guard")
    if inspect.isabstract(guard):
        raise InputError(f"guard {name}: it must define {', '.join(guard.__abstractmethods__)}")
    if GUARDS.get(guard.name, guard) is not guard:
        guard.name = guard.__name__  # or its faults would be put down to a guard of ours
    return guard


def guards_named(names: Iterable[str]) -> dict[str, type[Guard]]:
    """Several guards, each under its own name, or where two share that, as it was asked for."""
    guards = {name: guard_named(name) for name in names}
    uses = Counter(guard.name for guard in guards.values())
    return {guard.name if uses[guard.name] == 1 else name: guard for name, guard in guards.items()}


def _theirs(kind: str, name: str, ours: Mapping[str, object]) -> Callable[..., Any]:
    if ":" not in name:
        raise InputError(
            f"no {kind} is named {name!r}; choose from {', '.join(ours)}, or give module:name"
        )
    return load(name)


def name_of(code: Callable[..., object]) -> str:
    """What a flag would call this policy or guard."""
    for known in (POLICIES, GUARDS, _loaded):
        for name, each in known.items():
            if each is code:
                return name
    named = code if hasattr(code, "__qualname__") else type(code)
    theirs = named.__module__.startswith(user_code.PREFIX)
    source = _shown(import_module(named.__module__).__file__) if theirs else named.__module__
    return f"{source}:{named.__qualname__}"


@contextmanager
def blaming(*names: str) -> Iterator[None]:
    """Report an error in a user's code as bad input, with its file and line.

    Name the policies, guards and models in play. If one is a user's, it also takes the blame for
    an error that surfaces in our code, as when it returns None for an action.
    """
    try:
        yield
    except (InputError, CheckError, MemoryError):
        raise
    except (Exception, SystemExit) as error:
        theirs = [name for name in names if name not in POLICIES and name not in GUARDS]
        place = place_in_user_code(error)
        if not place and (not theirs or isinstance(error, OSError)):
            raise
        what = error.msg if isinstance(error, SyntaxError) else error
        cause = f"{type(error).__name__}: {what}".replace(user_code.PREFIX, "")
        raise InputError(f"{place or ' or '.join(theirs)}: {cause}") from error


def place_in_user_code(error: BaseException) -> str | None:
    """The file and line of a user's code that is nearest to where the error was raised."""
    if isinstance(error, SyntaxError) and error.filename and Path(error.filename).is_file():
        return f"{_shown(error.filename)}, line {error.lineno}"
    frames = reversed(list(traceback.walk_tb(error.__traceback__)))
    places = [(str(f.f_globals.get("__name__")), f.f_code.co_filename, n) for f, n in frames]
    theirs = [place for place in places if place[0].startswith(user_code.PREFIX)]
    theirs += [place for place in places if place[0] in _installed]
    return next((f"{_shown(file)}, line {line}" for _, file, line in theirs), None)


def _shown(file: str | None) -> str:
    path = Path(file or "")
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)
