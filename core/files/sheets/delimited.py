"""CSV and its relatives, read as people really save them, and written so that text stays text."""

import codecs
import csv
import io
import re
from collections.abc import Callable
from itertools import islice

from core.files.cells import plain_cell
from core.files.sheets.sheet import MOST_ROWS, Sheet, capped
from core.model.faults import InputError

_SEPARATORS = "\t;,|"


def text_sheet(text: str, score: Callable[[Sheet], int]) -> Sheet:
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if not text.strip():
        raise InputError("the table is empty")
    if "\0" in text:
        raise InputError("this is not a text table: save it as .csv or .xlsx")

    def read(separator: str, most: int, strict: bool) -> Sheet:
        reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True, strict=strict)
        try:
            return Sheet(
                capped([plain_cell(cell.strip()) for cell in row] for row in islice(reader, most)),
                None,
                separator,
            )
        except csv.Error as error:
            if strict and "expected after" in str(error):  # padding after a closing quote
                return read(separator, most, False)
            raise InputError(
                f"line {reader.line_num} cannot be read: {error}. Is a quotation mark not closed?"
            ) from None

    declared = re.match(r'"?sep=(.)"?\s*$', text[:20].splitlines()[0], re.IGNORECASE)
    separator = (
        declared[1]
        if declared and declared[1] not in '" '
        else max(_SEPARATORS, key=lambda each: score(read(each, 100, False)))
    )
    sheet = read(separator, MOST_ROWS + 1, True)
    if declared:
        sheet.rows[0] = []
    return sheet


def decode(content: bytes, encoding: str | None) -> str:
    """Guessing among code pages goes wrong on short files, so there is one fallback, and a way to name another."""
    if encoding is None and content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif encoding is None and content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif encoding is None and content[:400].count(0) > len(content[:400]) / 4:
        encoding = "utf-16-le" if content[1:400:2].count(0) > content[:400:2].count(0) else "utf-16-be"
    # Text with some good UTF-8 in it is damaged UTF-8, which Windows-1252 would garble without a word.
    looks_utf8 = not content.decode(errors="ignore").isascii()
    for attempt in [encoding] if encoding else ["utf-8"] if looks_utf8 else ["utf-8", "cp1252"]:
        try:
            return content.decode(attempt)
        except UnicodeError:
            continue
        except LookupError:
            raise InputError(f'unknown encoding "{attempt}"') from None
    raise InputError(
        f"the text is damaged, or not {encoding or 'UTF-8 or Windows-1252'}: name its encoding (--encoding)"
    )
