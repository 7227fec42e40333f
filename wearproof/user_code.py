"""Imports a user's file as itself, whatever else has its name.

/home/v1/policy.py becomes the module `wearproof.user_code./home/v1.policy`. The name holds the
path, so a worker process that unpickles one of its classes finds the file again unaided.
"""

import builtins
import sys
from collections.abc import Mapping, Sequence
from functools import cache
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from types import ModuleType

OUR_PACKAGES = ("reference", "adversary", "proofs_check", "wearproof")
PREFIX = f"{__name__}."

__path__: list[str] = []  # makes this a package, whose members are the users' folders
_MARK = "/."  # ends each user's folder in `sys.path`, which workers inherit


def import_file(path: Path) -> ModuleType:
    """Run the file, once in each process."""
    name = path.name.removesuffix(".py")
    return import_from(path.parent, _escape(name))


def import_from(folder: Path, module: str) -> ModuleType:
    """`import module`, as if `folder` were the only place to look."""
    return import_module(f"{PREFIX}{_escape(str(folder.resolve()))}.{module}")


def _escape(text: str) -> str:
    """A dot would split a module's name."""
    return text.replace("%", "%25").replace(".", "%2E")


def _unescape(text: str) -> str:
    return text.replace("%2E", ".").replace("%25", "%")


@cache
def _is_sibling(name: str, folder: str) -> bool:
    """Whether `import name` means a file in this folder. An installed module comes first."""
    if name in sys.stdlib_module_names or name in OUR_PACKAGES:
        return False
    local = PathFinder.find_spec(name, [folder])
    if local is None:
        return False
    unmarked = [entry for entry in map(str, sys.path) if not entry.endswith(_MARK)]
    libraries = [entry for entry in unmarked if Path(entry).resolve() != Path.cwd()]
    installed = PathFinder.find_spec(name, libraries)
    return installed is None or installed.origin is None


class _Loader(SourceFileLoader):
    """Gives a module an `import` of its own, so that two folders may each have a helper.py."""

    def exec_module(self, module: ModuleType) -> None:
        folder = self.name.removeprefix(PREFIX).partition(".")[0]

        def own_import(
            name: str,
            globals: Mapping[str, object] | None = None,
            locals: Mapping[str, object] | None = None,
            fromlist: Sequence[str] = (),
            level: int = 0,
        ) -> ModuleType:
            top = name.partition(".")[0]
            if level or not _is_sibling(top, _unescape(folder)):
                return builtins.__import__(name, globals, locals, fromlist, level)
            found = builtins.__import__(f"{PREFIX}{folder}.{name}", fromlist=fromlist)
            return found if fromlist else sys.modules[f"{PREFIX}{folder}.{top}"]

        vars(module)["__builtins__"] = vars(builtins) | {"__import__": own_import}
        super().exec_module(module)


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not name.startswith(PREFIX):
            return None
        folder, *inside = map(_unescape, name.removeprefix(PREFIX).split("."))
        if not inside:
            return _folder_spec(name, folder)
        stem = Path(folder, *inside)
        for file in (Path(f"{stem}.py"), stem / "__init__.py", stem):
            if file.is_file():
                return spec_from_file_location(name, file, loader=_Loader(name, str(file)))
        return None  # Python's own finder knows plain folders and compiled modules


def _folder_spec(name: str, folder: str) -> ModuleSpec:
    if folder + _MARK not in sys.path:
        sys.path.append(folder + _MARK)  # for what goes around `import`, such as importlib
    spec = ModuleSpec(name, None, is_package=True)
    spec.submodule_search_locations = [folder]
    return spec


sys.meta_path.insert(0, _Finder())
