"""Noticing each read of the settings' window or guard, however the code spells it.

A proof runs with no window and one guard, so it covers other runs only if nothing reads them.
"""

import sys
import traceback
from collections.abc import Callable
from functools import partial
from types import FrameType

from proofs_check.symbolic.constants import is_generated
from proofs_check.symbolic.execution import current, is_trusted, module_of, refuse
from reference import Robust, Settings


def notice_reads(on_read: Callable[[str], None]) -> Callable[[], None]:
    """Only the paper's rolling averages may read the window. `on_read` is told each field's name.

    Call the result to stop.
    """

    def read(settings: Settings, name: str) -> object:
        if name in ("window", "guard") and current.get(None) is not None:
            reader = sys._getframe(1)
            module = module_of(reader)
            only_copies = module == Settings.__module__ or is_trusted(module)
            if not only_copies or is_generated(reader.f_code):  # such as `==` on two settings
                if name == "window" and module != Robust.__module__:
                    refuse("the settings' window is read, and a proof covers only runs with none")
                on_read(name)
            elif _checks_new_settings(reader):  # they may differ from the run's in just these
                on_read("window")
                on_read("guard")
        return object.__getattribute__(settings, name)

    outer = Settings.__getattribute__
    type.__setattr__(Settings, "__getattribute__", read)
    if outer is object.__getattribute__:
        return partial(type.__delattr__, Settings, "__getattribute__")
    return partial(type.__setattr__, Settings, "__getattribute__", outer)


def _checks_new_settings(reader: FrameType) -> bool:
    """Whether the code under proof is making settings of its own."""
    callers = (frame.f_code for frame, _ in traceback.walk_stack(reader))
    checks = reader.f_code is Settings.__post_init__.__code__
    return checks and Settings.filled.__code__ not in callers
