"""Spreading independent tasks over local cores or a Dask cluster."""

import gc
import multiprocessing
import pickle
import signal
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing import resource_tracker
from typing import Any, Protocol, TypeVar

from adversary.interrupts import noting_interrupt
from reference import InputError

Task = TypeVar("Task")
Result = TypeVar("Result")

CONNECT_SECONDS = 5
NO_WORKER_SECONDS = 10
"""How long a cluster may have no worker, at the start or later, before we give up on it."""


class Map(Protocol):
    """Like `map`: results come in the order of the tasks, wherever they were computed."""

    def __call__(
        self, function: Callable[[Task], Result], tasks: Iterable[Task], /
    ) -> Iterator[Result]: ...


@contextmanager
def workers(*, jobs: int = 1, scheduler: str | None = None) -> Iterator[Map]:
    """Tasks must pickle and carry their own seeds. Leaving the block abandons unfinished ones."""
    if jobs < 1:
        raise InputError(f"jobs is {jobs}; it must be at least 1")
    if scheduler is not None:
        with _cluster(scheduler) as spread:
            yield spread
    elif jobs == 1:
        yield map
    else:
        with _pool(jobs) as spread:
            yield spread


def _attempt(function: Callable[[Task], Result], task: Task) -> list[Result]:
    """Nothing if the task fails. The caller then runs it again, and so raises the error itself:
    one from another process would lose its place in the code, and may not pickle.
    """
    try:
        return [function(task)]
    except (Exception, SystemExit):
        return []


@contextmanager
def _pool(jobs: int) -> Iterator[Map]:
    def spread(function: Callable[[Task], Result], tasks: Iterable[Task], /) -> Iterator[Result]:
        for task, job in [(task, pool.apply_async(_attempt, (function, task))) for task in tasks]:
            while not job.ready():
                job.wait(0.1)
                if not all(process.is_alive() for process in started):  # its task is lost
                    raise InputError("a worker process died; try again with one job")
            try:
                done = job.get()
            except (pickle.PicklingError, AttributeError, TypeError) as error:
                raise InputError(
                    f"several jobs need code at a module's top level: {error}"
                ) from None
            yield from done or [function(task)]

    context = multiprocessing.get_context("spawn")
    others = set(context.active_children())
    with ExitStack() as stack:
        with _deaf_children():
            pool = context.Pool(jobs, _start_worker, gc.get_threshold())
            stack.enter_context(pool)
        started = set(context.active_children()) - others
        yield spread


def _start_worker(*gc_thresholds: int) -> None:
    """A worker ignores Ctrl-C, and collects garbage as seldom as its parent does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(*gc_thresholds)


@contextmanager
def _deaf_children() -> Iterator[None]:
    """Ctrl-C is for the parent alone, which keeps what it has and ends the pool.

    A worker takes a while to start ignoring it, so it is born with the signal blocked.
    """
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # it unblocks the signal as it starts
    with noting_interrupt() as pressed:
        usual = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, usual)
    if pressed.is_set():
        raise KeyboardInterrupt


@contextmanager
def _cluster(address: str) -> Iterator[Map]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "a scheduler needs Dask: install wearproof with the [dask] extra"
        ) from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"scheduler {address}: {error}") from None

    def spread(function: Callable[[Task], Result], tasks: Iterable[Task], /) -> Iterator[Result]:
        jobs = [(task, client.submit(_attempt, function, task, pure=False)) for task in tasks]
        for task, job in jobs:
            try:
                _wait(client, job)
                done = job.result()
            except Exception as error:  # never the task's own
                raise InputError(f"scheduler {address}: {error}") from None
            yield from done or [function(task)]

    with client:
        yield spread


def _wait(client: Any, job: Any) -> None:
    """Until the job is done. Dask itself would wait for ever for a worker to do it."""
    from distributed import wait

    last_seen = time.monotonic()
    while not job.done():
        with suppress(TimeoutError):
            wait(job, timeout=min(1, NO_WORKER_SECONDS))
        if job.done() or client.nthreads():
            last_seen = time.monotonic()
        elif time.monotonic() - last_seen > NO_WORKER_SECONDS:
            raise TimeoutError(
                f"it has had no workers for {NO_WORKER_SECONDS} seconds; "
                "start one with `dask worker ADDRESS`"
            )
