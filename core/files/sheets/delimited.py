"""CSV and its relatives, read as people really save them."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from itertools import islice

from core.files.cells import plain_cell
from core.files.sheets.sheet import FIRST_ROWS, Sheet, check_size
from core.model.faults import InputError

_SEPARATORS = "\t;,|"


def text_sheet(text: str, score: Callable[[Sheet], int]) -> Sheet:
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if not text.strip():
        raise InputError("the table is empty")
    if "\0" in text:
        raise InputError("this is not a text table: save it as .csv or .xlsx")
    if re.match(r"\s*<(?:\?xml|!doctype|html|table)", text[:200], re.IGNORECASE):
        raise InputError("this is a web page or XML, whatever its name: open it in a spreadsheet program and save it")

    def merit(separator: str) -> tuple[int, int]:
        """Rates a separator by the headers that it brings out, and then by the rows that it parts."""
        try:
            start = _read(text[:500_000], separator, FIRST_ROWS, False)
        except InputError:
            return 0, 0
        return score(start), sum(len(row) > 1 for row in start.rows)

    declared = re.match(r'"?sep=(.)"?\s*$', text[:20].splitlines()[0], re.IGNORECASE)
    separator = declared[1] if declared and declared[1] not in '" ' else max(_SEPARATORS, key=merit)
    if '"' not in text:  # each run of separators follows a cell or starts a line, which is quick to count
        check_size(cells=text.count(separator) - 2 * text.count(separator * 2) - text.count("\n"))
    sheet = _read(text, separator, None, True)
    if declared and sheet.rows:
        sheet.rows[0] = []
    return sheet


def _read(text: str, separator: str, most: int | None, strict: bool) -> Sheet:
    lines = io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), "utf-8")  # a quarter the size of a StringIO
    indents: list[int] = []

    def noting_indents() -> Iterator[str]:
        for line in lines:
            indents.append(len(line) - len(line.lstrip(" ")) if line[0] == " " else 0)
            yield line

    reader = csv.reader(noting_indents(), delimiter=separator, skipinitialspace=True, strict=strict)
    sheet, has_marks = Sheet(separator=separator), "'" in text
    try:
        for number, row in enumerate(islice(reader, most)):
            if indents[0]:
                sheet.indents[number, 0] = indents[0]
            indents.clear()
            cells = map(str.strip, row)
            sheet.put(number, list(map(plain_cell, cells) if has_marks else cells))
    except csv.Error as error:
        if strict and "expected after" in str(error):  # padding after a closing quote
            return _read(text, separator, most, False)
        raise InputError(f"line {reader.line_num} cannot be read: {error}. Is a quotation mark not closed?") from None
    return sheet
