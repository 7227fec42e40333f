"""Saying where in a user's input an error lies."""

from collections.abc import Iterator
from contextlib import contextmanager

from reference.errors import InputError


@contextmanager
def inside(source: object) -> Iterator[None]:
    """Put the name of a file, sheet or flag before any message raised here."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{source}: {error}") from None
