"""The policies and guards that flags and files can name."""

import importlib
import sys
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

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

GUARDS: Mapping[str, type[Guard]] = {
    guard.name: guard for guard in (PaperGuard, SoundGuard, RefinedGuard, ExactGuard)
}


def guard_named(name: str) -> type[Guard]:
    if name not in GUARDS:
        raise InputError(f"no guard is named {name!r}; choose from {', '.join(GUARDS)}")
    return GUARDS[name]


def policy_named(name: str) -> PolicyFactory:
    """One of ours, or a user's `module:name`. That runs code, so it must come from a flag."""
    if name in POLICIES:
        return POLICIES[name]
    module, _, attribute = name.rpartition(":")
    if not module or not attribute:
        raise InputError(
            f"no policy is named {name!r}; choose from {', '.join(POLICIES)}, or give module:name"
        )
    if module.endswith(".py"):
        folder, module = Path(module).resolve().parent, Path(module).stem
    else:
        folder = Path.cwd()
    if str(folder) not in sys.path:
        sys.path.append(str(folder))
    with blaming(name):
        factory: PolicyFactory = getattr(importlib.import_module(module), attribute)
    if not callable(factory) or (isinstance(factory, type) and not issubclass(factory, Policy)):
        raise InputError(f"policy {name}: not a subclass of reference.Policy, nor a function")
    return factory


@contextmanager
def blaming(*names: str) -> Iterator[None]:
    """Report an error raised while a user's policy runs as bad input, with its place."""
    theirs = [name for name in names if name not in POLICIES]
    try:
        yield
    except (InputError, CheckError):
        raise
    except Exception as error:
        if not theirs:
            raise
        frame = traceback.extract_tb(error.__traceback__)[-1]
        ours = frame.filename.startswith("<") or frame.filename == __file__
        place = "" if ours else f" ({Path(frame.filename).name}, line {frame.lineno})"
        raise InputError(f"policy {theirs[0]}: {type(error).__name__}: {error}{place}") from None
