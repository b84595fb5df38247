"""Files as bytes. A failure at any moment of a write leaves the old file whole."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path
from typing import IO, Any

from core.model.faults import InputError

FilePath = str | os.PathLike[str]

LARGEST_FILE = 50_000_000
_CHUNK = 100_000


@contextmanager
def replacing(path: FilePath, encoding: str | None = "utf-8") -> Iterator[IO[Any]]:
    """A stream, binary if it has no encoding, that takes the place of `path` once the block ends without an error."""
    target = Path(os.path.realpath(path))
    draft = _draft_beside(target)
    require_writable(path)
    try:
        with draft.open("x" if encoding else "xb", encoding=encoding, newline="" if encoding else None) as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.is_file():
            shutil.copymode(target, draft)
        try:
            draft.replace(target)
        except PermissionError as error:
            # Windows will not replace a file that a spreadsheet or a PDF viewer has open.
            raise OSError(error.errno, f"{error.strerror}. If another program has it open, close it there") from None
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", source=os.fspath(path)) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def require_writable(path: FilePath) -> None:
    target = Path(os.path.realpath(path))
    try:
        if Path(path).exists() and not Path(path).is_file():
            raise OSError(errno.EINVAL, "it is a folder" if target.is_dir() else "it is not an ordinary file")
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "it is read-only")
        # Only trying tells whether a folder takes a new file.
        (draft := _draft_beside(target)).touch(exist_ok=False)
        draft.unlink()
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", source=os.fspath(path)) from None


def _draft_beside(target: Path) -> Path:
    return target.parent / f".ninefold-{secrets.token_hex(6)}.tmp"


def write_bytes(path: FilePath, content: bytes) -> None:
    with replacing(path, encoding=None) as stream:
        stream.write(content)


def write_text(path: FilePath, text: str) -> None:
    write_bytes(path, text.encode())


def read_bytes(path: FilePath) -> bytes:
    try:
        with Path(path).open("rb") as stream:
            content = b"".join(islice(iter(lambda: stream.read(_CHUNK), b""), LARGEST_FILE // _CHUNK + 1))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if len(content) > LARGEST_FILE:
        raise InputError(f"the file is larger than the limit of {LARGEST_FILE // 10**6} MB")
    return content


@contextmanager
def blaming(path: FilePath) -> Iterator[None]:
    """Puts the file's name before any bad input that names no file yet."""
    try:
        yield
    except InputError as error:
        error.source = error.source or os.fspath(path)
        raise
