"""Reading a user's text file within limits, and writing files whole or not at all."""

import codecs
import errno
import os
import secrets
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from reference.errors import InputError

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit: int) -> bytes:
    """The file's contents; a file of more than `limit` bytes is refused."""
    try:
        with path.open("rb") as file:
            too_large = os.fstat(file.fileno()).st_size > limit
            data = b"" if too_large else file.read(limit + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot read it: {error.strerror}") from None
    if too_large or len(data) > limit:
        raise InputError(f"{path}: larger than the limit of {limit / 1e6:g} MB")
    return data


def decode(data: bytes) -> str:
    """Text from UTF-8, UTF-16 or UTF-32, with or without a mark, or else from Windows-1252."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    head = data[:200]
    if head.count(0) > len(head) // 4:
        big_endian = head[::2].count(0) > head[1::2].count(0)
        return data.decode("utf-16-be" if big_endian else "utf-16-le", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def write_file(path: Path, content: str | bytes) -> None:
    """Replace `path` in one step, so that a crash leaves either the old file or the new one."""
    if isinstance(content, str):  # it may quote a file name that is not UTF-8
        content = content.encode(errors="backslashreplace")
    with _writing(path) as target:
        scratch = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
        try:
            with scratch.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, scratch)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
        _sync_folder(target.parent)


def check_writable(path: Path) -> None:
    """Refuse a file that `write_file` would refuse, before any long work. Makes its folder."""
    with _writing(path) as target:
        make_folder(target.parent)


@contextmanager
def _writing(path: Path) -> Iterator[Path]:
    """The real place of a regular file, whose folder now exists."""
    try:
        target = Path(os.path.realpath(path))
        _make_folders(target.parent)
        with suppress(FileNotFoundError):
            if not stat.S_ISREG(target.stat().st_mode):
                raise InputError(f"{path}: cannot write it: not a regular file")
        yield target
    except OSError as error:
        raise InputError(f"{path}: cannot write it: {error.strerror}") from None


def _make_folders(folder: Path) -> None:
    missing = [each for each in (folder, *folder.parents) if not each.exists()]
    with suppress(FileNotFoundError):
        folder.stat()  # names a loop of links, of which `mkdir` says only that it exists
    folder.mkdir(parents=True, exist_ok=True)
    for each in missing:
        _sync_folder(each.parent)


def _sync_folder(folder: Path) -> None:
    """A new name survives a power cut only once its folder is on the disk too."""
    try:
        descriptor = os.open(folder, os.O_RDONLY)
    except PermissionError:  # Windows, or a folder that we may write in but not read
        return
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):  # some file systems cannot
            raise
    finally:
        os.close(descriptor)


def make_folder(path: Path) -> None:
    """Create an output folder now, so that a bad path is refused before any long work."""
    try:
        _make_folders(path)
    except OSError as error:
        raise InputError(f"{path}: cannot use it as a folder: {error.strerror}") from None
    if not os.access(path, os.W_OK | os.X_OK):
        raise InputError(f"{path}: cannot write in this folder")
