"""Noticing each read of `Settings.window`, however the code spells it.

A proof runs with no window, so it covers other runs only if nothing can tell the difference.
"""

import sys
from collections.abc import Callable
from functools import partial

from proofs_check.symbolic.constants import is_generated
from proofs_check.symbolic.execution import current, is_trusted, module_of, refuse
from reference import Robust, Settings


def guard_the_window(on_average: Callable[[], None]) -> Callable[[], None]:
    """Refuse each read but those of the paper's rolling averages, which call `on_average`.

    Call the result to stop.
    """

    def read(settings: Settings, name: str) -> object:
        if name == "window" and current.get(None) is not None:
            reader = sys._getframe(1)
            module = module_of(reader)
            only_copies = module == Settings.__module__ or is_trusted(module)
            if module == Robust.__module__:
                on_average()
            elif not only_copies or is_generated(reader.f_code):  # such as `==` on two settings
                refuse("the settings' window is read, and a proof covers only runs with none")
        return object.__getattribute__(settings, name)

    outer = Settings.__getattribute__
    type.__setattr__(Settings, "__getattribute__", read)
    if outer is object.__getattribute__:
        return partial(type.__delattr__, Settings, "__getattribute__")
    return partial(type.__setattr__, Settings, "__getattribute__", outer)
