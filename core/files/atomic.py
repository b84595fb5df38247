"""Writing a file so that a failure at any moment leaves the old one whole."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from core.model.faults import InputError

FilePath = str | os.PathLike[str]


@contextmanager
def replacing(path: FilePath, encoding: str | None = "utf-8") -> Iterator[IO[Any]]:
    """A stream, binary if it has no encoding, that takes the place of `path` once the block ends without an error."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".ninefold-{secrets.token_hex(6)}.tmp"
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "it is read-only")
        with draft.open("x" if encoding else "xb", encoding=encoding, newline="" if encoding else None) as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.is_file():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", source=os.fspath(path)) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def write_bytes(path: FilePath, content: bytes) -> None:
    with replacing(path, encoding=None) as stream:
        stream.write(content)


def write_text(path: FilePath, text: str) -> None:
    write_bytes(path, text.encode())
