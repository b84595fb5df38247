"""Files as bytes. A failure at any moment of a write leaves the old file whole."""

import errno
import os
import re
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path, PureWindowsPath
from typing import IO, Any

from core.model.faults import InputError

FilePath = str | os.PathLike[str]

LARGEST_FILE = 50_000_000
IS_WINDOWS = os.name == "nt"
_CHUNK = 100_000
_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|COM[1-9¹²³]|LPT[1-9¹²³]) *(\.|$)", re.IGNORECASE)


@contextmanager
def replacing(path: FilePath, encoding: str | None = "utf-8") -> Iterator[IO[Any]]:
    """Opens a stream, binary if it has no encoding, that replaces `path` once the block ends without an error."""
    require_writable(path)
    target = Path(os.path.realpath(path))
    draft = _draft_beside(target)
    try:
        with draft.open("x" if encoding else "xb", encoding=encoding, newline="" if encoding else None) as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.is_file():
            shutil.copymode(target, draft)
        _replace(draft, target)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", source=os.fspath(path)) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _replace(draft: Path, target: Path) -> None:
    """Replaces a file, and on Windows tries again, since a virus scanner may have it open for a moment."""
    for pause in (0.05, 0.15, 0.3) if IS_WINDOWS else ():
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause)
    with _minding_other_programs():
        draft.replace(target)


@contextmanager
def _minding_other_programs() -> Iterator[None]:
    try:
        yield
    except PermissionError as error:
        hint = ". If another program, such as Excel, has it open, close it there and try again"
        raise OSError(errno.EINVAL, f"{str(error.strerror).rstrip('.')}{hint if IS_WINDOWS else ''}") from None


def require_a_file_name(path: FilePath) -> None:
    """Refuses a name that Windows would take for a device, or for a hidden part of another file."""
    name = PureWindowsPath(path).name
    if IS_WINDOWS and _DEVICE.match(name):
        raise InputError("Windows keeps this name for a device, so choose another", source=os.fspath(path))
    if IS_WINDOWS and re.search(r'[<>:"|?*]|[. ]$', name):
        raise InputError(
            'on Windows a name cannot hold < > : " | ? * or end in a dot or a space', source=os.fspath(path)
        )


def is_open_in_a_spreadsheet(path: FilePath) -> bool:
    """Looks for the lock file that Excel or LibreOffice keeps beside a file that it has open."""
    name = Path(path).name
    return any(os.path.lexists(Path(path).parent / each) for each in (f"~${name}", f".~lock.{name}#"))


def require_writable(path: FilePath) -> None:
    try:
        require_a_file_name(path)
        target = Path(os.path.realpath(path))
        if Path(path).exists() and not Path(path).is_file():
            raise OSError(errno.EINVAL, "it is a folder" if target.is_dir() else "it is not an ordinary file")
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "it is read-only")
        if IS_WINDOWS and target.exists():
            with _minding_other_programs():
                target.open("r+b").close()
        try:  # only trying tells whether a folder takes a new file
            (draft := _draft_beside(target)).touch(exist_ok=False)
        except PermissionError:
            raise OSError(errno.EINVAL, "you may not write to its folder, so choose another") from None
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
        require_a_file_name(path)
        if Path(path).is_dir():
            raise OSError(errno.EINVAL, "it is a folder")
        with _minding_other_programs(), Path(path).open("rb") as stream:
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
