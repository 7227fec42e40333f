"""The `wearproof` command, and its exit status. The commands are listed in commands/app.py."""

import gc
import os
import sys
import traceback
from enum import IntEnum
from pathlib import Path

from wearproof.ctrl_c import watching_ctrl_c
from wearproof.views.streams import OutputError, guarded_streams
from wearproof.views.terminal import notify

KEEP_THEIR_BEST = ("attack", "frontier")
"""After Ctrl-C these replay and write what they have found, however long that takes."""


class Status(IntEnum):
    FINE = 0
    CHECK_FAILED = 1
    BAD_INPUT = 2  # or the machine cannot do it: a full disk, no memory
    OUR_FAULT = 70  # EX_SOFTWARE in sysexits.h
    INTERRUPTED = 130  # 128 + SIGINT, as a shell reports it
    PIPE_CLOSED = 141  # 128 + SIGPIPE


def main() -> None:
    """Run the command in `sys.argv`, and exit."""
    sys.set_int_max_str_digits(0)  # exact results can be long; input has limits of its own
    gc.set_threshold(100_000)  # a long run makes millions of tuples, and no cycles
    patient = len(sys.argv) > 1 and sys.argv[1] in KEEP_THEIR_BEST
    with guarded_streams():
        try:
            with watching_ctrl_c(patient=patient, status=Status.INTERRUPTED):
                status = _run()
        except KeyboardInterrupt:
            status = Status.INTERRUPTED
            exec("")  # or an interrupt inside another `exec` makes Python 3.11 ignore our status
        except (Exception, OutputError) as error:
            status = _report(error)
    sys.exit(int(status))


def _run() -> int:
    from wearproof.commands.app import app  # here, where Ctrl-C is already looked after

    try:
        app(prog_name="wearproof")
    except SystemExit as stop:
        return int(stop.code or 0)
    finally:
        sys.stdout.flush()
    return Status.FINE


def _report(error: BaseException) -> Status:
    """Say in one line what went wrong."""
    if isinstance(error, OutputError) and error.pipe_closed:
        return Status.PIPE_CLOSED
    if os.environ.get("WEARPROOF_TRACEBACK"):
        traceback.print_exception(error)
    traceback.clear_frames(error.__traceback__)  # frees the memory that may have run out
    status, message = _explain(error)
    notify(f"wearproof: {message}")
    return status


def _explain(error: BaseException) -> tuple[Status, str]:
    from reference.errors import CheckError, InputError

    match error:
        case CheckError():
            return Status.CHECK_FAILED, str(error)
        case InputError() | OutputError():
            return Status.BAD_INPUT, str(error)
        case MemoryError():
            return Status.BAD_INPUT, "out of memory; try a smaller input"
        case OSError(strerror=str(cause), filename=name):
            return Status.BAD_INPUT, f"{name}: {cause}" if name else cause
        case RuntimeError() if str(error).startswith("Symlink loop"):  # pathlib, before 3.13
            return Status.BAD_INPUT, str(error)
        case UnicodeEncodeError(reason="surrogates not allowed"):
            return Status.BAD_INPUT, f"{error.object[:100]}: this name is not UTF-8; change it"
    frame = traceback.extract_tb(error.__traceback__)[-1]
    return Status.OUR_FAULT, (
        f"internal error, so nothing was decided: {type(error).__name__}: {error} "
        f"({Path(frame.filename).name}, line {frame.lineno}). "
        "Set WEARPROOF_TRACEBACK=1 for the details, and please report it."
    )
