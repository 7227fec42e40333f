"""Spreading independent tasks over local cores or a Dask cluster."""

import multiprocessing
import signal
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Protocol, TypeVar

from reference import InputError

Task = TypeVar("Task")
Result = TypeVar("Result")

CONNECT_SECONDS = 5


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
        # Ctrl-C is for the parent alone, which keeps what it has and ends the pool.
        context = multiprocessing.get_context("spawn")
        with context.Pool(jobs, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as pool:
            yield pool.imap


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
        futures = [client.submit(function, task, pure=False) for task in tasks]
        return (future.result() for future in futures)

    with client:
        yield spread
