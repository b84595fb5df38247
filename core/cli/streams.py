"""Standard output and standard error, whatever their encoding, and whether or not they can be written."""

import codecs
import errno
import io
import os
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import TextIO

from core.model.faults import InputError

_PLAIN_SIGNS = {
    **dict.fromkeys("−–—·", "-"),
    **dict.fromkeys("‘’", "'"),
    **dict.fromkeys("“”„", '"'),
    "×": "x",
    "±": "+/-",
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "→": "->",
    "…": "...",
    "√": "sqrt",
    "°": "deg",
    "€": "EUR",
    "£": "GBP",
    "¥": "JPY",
    "₹": "INR",
    "µ": "u",
    "ß": "ss",
    "Σ": "sum",
    "α": "alpha",
    "β": "beta",
    "η": "eta",
    "λ": "lambda",
    "φ": "phi",
}


def _plain(sign: str) -> str:
    """Gives an ASCII stand-in for a character. The last resort is an escape, which keeps two names apart."""
    bare = "".join(each for each in unicodedata.normalize("NFKD", sign) if not unicodedata.combining(each))
    return _PLAIN_SIGNS.get(sign) or (bare if bare.isascii() else sign.encode("ascii", "backslashreplace").decode())


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_plain, error.object[error.start : error.end])), error.end


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Holds back what is printed until the block ends, so that there is one write to fail, as an `InputError`."""
    codecs.register_error("ninefold", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # Windows would write a file or a pipe in a code page that lacks most signs.
            is_left_to_windows = os.name == "nt" and "PYTHONIOENCODING" not in os.environ
            stream.reconfigure(encoding="utf-8" if is_left_to_windows else None, errors="ninefold")
    printed = io.StringIO()
    try:
        with redirect_stdout(printed):
            yield
    finally:
        if error := _write(sys.stdout, printed.getvalue()):
            cause = "the program that reads it has closed the pipe" if error.errno == errno.EPIPE else error.strerror
            raise InputError(f"cannot be written: {cause}", source="standard output")


def tell(line: str) -> None:
    """Writes a line to standard error. If that fails, there is nowhere to report it."""
    _write(sys.stderr, line + "\n")


def _write(stream: TextIO | None, text: str) -> OSError | None:
    try:
        if stream and text:
            stream.write(text)
            stream.flush()
    except OSError as error:
        # Python would try what is left in the buffer again as it exits, and complain.
        with suppress(OSError), open(os.devnull, "w") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), stream.fileno() if stream else -1)
        return error
    return None
