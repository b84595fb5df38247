"""Spreadsheet files as rows of cells, read as people really save them, and written so that text stays text."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any

from core.files.atomic import FilePath, write_bytes
from core.files.cells import plain_cell, printable, text_cell
from core.files.json_text import read_bytes
from core.model.faults import InputError

MOST_ROWS = 200_000
MOST_COLUMNS = 500
LARGEST_UNPACKED = 200_000_000
_MOST_CELLS = 5_000_000
_SEPARATORS = "\t;,|"


class ErrorValue(str):
    """A workbook's #NUM! and the like."""


Value = str | float  # a blank is empty text


@dataclass(frozen=True)
class Sheet:
    rows: list[list[Value]]
    name: str | None = None  # of a workbook's sheet
    separator: str | None = None

    def where(self, row: int, column: int) -> str:
        if self.name is None:
            return f"row {row + 1}"
        from openpyxl.utils import get_column_letter

        return f'sheet "{self.name}", cell {get_column_letter(column + 1)}{row + 1}'


def read_sheets(path: FilePath, score: Callable[[Sheet], int], encoding: str | None = None) -> list[Sheet]:
    """`score` says how much a reading looks like the table wanted, which settles a text file's separator."""
    content = read_bytes(path)
    if content.startswith(b"PK\x03\x04"):
        return _workbook(content)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or a password-protected Excel file: save it as .xlsx or .csv")
    return [text_sheet(_decode(content, encoding), score)]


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
                _within_limits([plain_cell(cell.strip()) for cell in row] for row in islice(reader, most)),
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


def _decode(content: bytes, encoding: str | None) -> str:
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


def _within_limits(rows: Iterable[list[Value]]) -> list[list[Value]]:
    kept, cells = [], 0
    for row in rows:
        while row and row[-1] == "":
            row.pop()
        kept.append(row)
        cells += len(row)
        if len(kept) > MOST_ROWS or len(row) > MOST_COLUMNS or cells > _MOST_CELLS:
            raise InputError(
                f"a table can have {MOST_ROWS:,} rows, {MOST_COLUMNS} columns and {_MOST_CELLS:,} cells at most"
            )
    return kept


def _workbook(content: bytes) -> list[Sheet]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings(action="ignore"):
            if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
                raise InputError(f"the workbook unpacks to more than the limit of {LARGEST_UNPACKED // 10**6} MB")
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return [_worksheet(sheet, archive) for sheet in book.worksheets if sheet.sheet_state == "visible"]
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in the zip and XML readers
        raise InputError(f"this is not a readable .xlsx workbook ({error})") from None


def _worksheet(sheet: Any, archive: zipfile.ZipFile) -> Sheet:
    from openpyxl.utils import range_boundaries

    sheet.reset_dimensions()  # some programs state them wrongly
    rows = _within_limits([_value(cell) for cell in row] for row in sheet.iter_rows())
    # Reading only, which keeps the memory small, openpyxl does not tell of merged cells.
    for merged in re.findall(rb'mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"', archive.read(sheet._worksheet_path)):
        left, top, _, bottom = (bound or 1 for bound in range_boundaries(merged.decode()))
        if top <= len(rows) and left <= len(rows[top - 1]):
            for row in filter(None, rows[top:bottom]):
                row += [""] * (left - len(row))
                row[left - 1] = rows[top - 1][left - 1]
    return Sheet(rows, sheet.title)


def _value(cell: Any) -> Value:
    if cell.value is None:
        return ""
    if cell.data_type == "e":
        return ErrorValue(cell.value)
    if isinstance(cell.value, bool) or not isinstance(cell.value, int | float):
        return str(cell.value).strip()
    if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
        # Kept as a percentage, or a header's "(%)" would divide it again. The exponent keeps it from being ambiguous.
        sign, digits, exponent = Decimal(repr(cell.value)).scaleb(2).as_tuple()
        return f"{'-' * sign}{''.join(map(str, digits))}e{exponent}%"
    return float(cell.value)


def write_sheets(path: FilePath, sheets: Mapping[str, Sequence[Sequence[Value]]]) -> None:
    """A workbook, or else a CSV file of the first sheet. Each sheet's first row is its header."""
    if Path(path).suffix.lower() == ".xlsx":
        write_bytes(path, _as_workbook(sheets))
        return
    text = io.StringIO()
    rows = next(iter(sheets.values()))
    csv.writer(text).writerows(
        [text_cell(cell) if isinstance(cell, str) else _short(cell) for cell in row] for row in rows
    )
    write_bytes(path, text.getvalue().encode("utf-8-sig"))


def _short(number: float) -> str:
    return repr(number).removesuffix(".0")


def _as_workbook(sheets: Mapping[str, Sequence[Sequence[Value]]]) -> bytes:
    import openpyxl
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book, bold = openpyxl.Workbook(), Font(bold=True)
    book.remove(book.worksheets[0])
    for title, rows in sheets.items():
        sheet = book.create_sheet(re.sub(r"[\\/*?:\[\]']", " ", printable(title))[:28].strip() or "Table")
        sheet.freeze_panes = "A2"
        widths: dict[int, int] = {}
        for number, row in enumerate(rows, start=1):
            for column, value in enumerate(row, start=1):
                if value == "":
                    continue
                cell = sheet.cell(number, column, printable(value) if isinstance(value, str) else value)
                if isinstance(value, str):
                    cell.data_type = "s"  # or a name such as =1+2 would be a formula
                if number == 1:
                    cell.font = bold
                widths[column] = max(widths.get(column, 0), len(value) if isinstance(value, str) else 12)
        for column, width in widths.items():
            sheet.column_dimensions[get_column_letter(column)].width = min(width + 2, 70)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
