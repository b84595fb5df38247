"""Excel's .xlsx workbooks. Their library is slow to load, so this module is imported on first use."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, time, timedelta
from functools import cache, partial
from typing import IO, Any
from xml.etree.ElementTree import Element, fromstring, iterparse

from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.datetime import to_excel
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.xml.constants import COMMENTS_NS, REL_NS, SHARED_STRINGS, SHEET_MAIN_NS

from core.files.sheets.raw_cells import RawCell, Run, Style, put_row
from core.files.sheets.sheet import FIRST_ROWS, MOST_COLUMNS, ErrorValue, Sheet, check_size
from core.model.faults import InputError

LARGEST_UNPACKED = 200_000_000
_MAIN = f"{{{SHEET_MAIN_NS}}}"


def workbook_sheets(content: bytes) -> list[Sheet]:
    """Only their first rows, so that a large sheet which is not wanted costs nothing."""
    with _readable():
        return _Workbook(content).first_rows()


@contextmanager
def _readable() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in the zip and XML readers
        raise InputError(f"this is not a readable .xlsx workbook ({error})") from None


class _Parser(WorkSheetParser):
    """The library gives a cell's value or its formula, and both are needed."""

    def parse_cell(self, element: Any) -> dict[str, Any]:
        inline = element.find(f"{_MAIN}is")
        runs = None if inline is None else _runs(inline)
        cell = super().parse_cell(element) | {"formula": element.findtext(FORMULA_TAG)}
        return cell if runs is None else cell | {"value": runs}


class _Start:
    """No more of a sheet than its first rows could need."""

    def __init__(self, source: IO[bytes]) -> None:
        self.source = source

    def read(self, size: int = -1) -> bytes:
        _check_unpacked(10 * self.source.tell())
        return self.source.read(size)


class _Workbook:
    """Made of the library's parts, since its quick mode tells nothing of merged or hidden cells."""

    def __init__(self, content: bytes) -> None:
        self.reader: Any = ExcelReader(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        self.archive: zipfile.ZipFile = self.reader.archive
        names = self.archive.namelist()
        _check_unpacked(sum(self._size(name) for name in names if not re.search("worksheets/|media/|pivot", name)))
        if "xl/workbook.bin" in names:
            raise InputError("this is a binary Excel workbook (.xlsb): save it as .xlsx")
        self.reader.read_manifest()
        if b"purl.oclc.org/ooxml" in self.archive.read("_rels/.rels"):
            raise InputError('this is a Strict Open XML workbook: save it as "Excel Workbook (.xlsx)"')
        self.reader.read_workbook()
        self.book: Any = self.reader.wb
        apply_stylesheet(self.archive, self.reader.wb)
        self.strings: Any = self._strings()
        # A program that cannot calculate writes 0 for each formula, and asks Excel to work them all out.
        settings = self.archive.read(self.reader.parser.workbook_part_name)
        self.zero_is_a_stand_in = bool(re.search(rb'fullCalcOnLoad="(?:1|true)"', settings))
        self.style = cache(self._style)

    def first_rows(self) -> list[Sheet]:
        sheets = []
        for index, (entry, part) in enumerate(self.reader.parser.find_sheets()):
            if entry.state == "visible" and "chartsheet" not in part.Type:
                with self.archive.open(part.target) as source:
                    sheet = self._sheet(_Start(source), entry.name, FIRST_ROWS)
                sheet.is_active = index == self.book._active_sheet_index
                sheet.read_all = cache(partial(self._whole, part.target, entry.name))
                sheets.append(sheet)
        return sheets

    def _size(self, name: str) -> int:
        return self.archive.getinfo(name).file_size

    def _strings(self) -> list[list[Run]]:
        """The library's own reader takes ten times as long."""
        part = self.reader.package.find(SHARED_STRINGS)
        if part is None:
            return []
        with self.archive.open(part.PartName[1:]) as source:
            return [_runs(item) for _, item in iterparse(source) if item.tag == f"{_MAIN}si"]

    def _whole(self, path: str, name: str) -> Sheet:
        with _readable():
            _check_unpacked(self._size(path))
            sheet = self._sheet(self._used_rows(path), name, None)
            if (relations := get_rels_path(path)) in self.archive.namelist():
                parts = get_dependents(self.archive, relations)
                for part in parts.find(COMMENTS_NS):
                    notes = fromstring(self.archive.read(part.target)).iter(f"{_MAIN}text")
                    sheet.comments += ["".join(run.text for run in _runs(note)) for note in notes]
                for part in parts.find(f"{REL_NS}/table"):
                    table = fromstring(self.archive.read(part.target))
                    end = range_boundaries(table.attrib["ref"])[3] or 0
                    sheet.total_rows.update([end - 1] if int(table.get("totalsRowCount", 0)) else ())
            return sheet

    def _used_rows(self, path: str) -> IO[bytes]:
        """Rows that have only a format are dropped, and the rest counted, before the slow work on them."""
        kept, rest, rows, cells = io.BytesIO(), b"", 0, 0
        with self.archive.open(path) as source:
            while chunk := source.read(1 << 22):
                *pieces, rest = (rest + chunk).split(b"</row>")
                for piece in pieces:
                    filled = piece.count(b"</c>")
                    if filled or not piece.lstrip().startswith(b'<row r="'):
                        kept.write(piece + b"</row>")
                    rows, cells = rows + bool(filled), cells + filled
                check_size(rows=rows, cells=cells)
        kept.write(rest)
        kept.seek(0)
        return kept

    def _sheet(self, source: IO[bytes] | _Start, name: str, most: int | None) -> Sheet:
        sheet = Sheet(name=name)
        parser: Any = _Parser(source, self.strings, True)
        for count, (number, cells) in enumerate(parser.parse()):
            if count == most:
                break
            wanted = (cell for cell in cells if most is None or cell["column"] <= MOST_COLUMNS)
            put_row(sheet, number - 1, ((cell["column"] - 1, self._raw(cell)) for cell in wanted), self.book.epoch)
        sheet.hidden_rows = {int(number) - 1 for number, row in parser.row_dimensions.items() if _is_hidden(row)}
        for column in filter(_is_hidden, parser.column_dimensions.values()):
            sheet.hidden_columns.update(range(int(column["min"]) - 1, min(int(column["max"]), MOST_COLUMNS)))
        merged = parser.merged_cells.mergeCell if parser.merged_cells else ()
        sheet.fill_merged((each.min_row - 1, each.max_row - 1, each.min_col - 1) for each in merged)
        return sheet

    def _raw(self, cell: dict[str, Any]) -> RawCell:
        value, formula = cell["value"], cell["formula"]
        if cell["data_type"] == "e" and value:
            value = ErrorValue(value)
        elif isinstance(value, str) or cell["data_type"] == "str":
            value = [Run(_unescaped(value or ""))]
        elif isinstance(value, date | time | timedelta):
            value = to_excel(value, self.book.epoch)
        elif formula is not None and value == 0 and self.zero_is_a_stand_in:
            value = None
        # A formula that is shared with another cell has no text of its own.
        return RawCell(value, self.style(cell["style_id"]), "" if formula is None else formula or "?")

    def _style(self, number: int) -> Style:
        style = self.book._cell_styles[number]
        own = style.numFmtId - BUILTIN_FORMATS_MAX_SIZE
        number_format = self.book._number_formats[own] if own >= 0 else BUILTIN_FORMATS.get(style.numFmtId, "General")
        indent = int(self.book._alignments[style.alignmentId].indent)
        return Style(number_format, bool(self.book._fonts[style.fontId].strike), indent)


def _check_unpacked(size: int) -> None:
    if size > LARGEST_UNPACKED:
        raise InputError(f"the workbook unpacks to more than the limit of {LARGEST_UNPACKED // 10**6} MB")


def _is_hidden(settings: dict[str, str]) -> bool:
    return settings.get("hidden") in ("1", "true")


def _runs(item: Element) -> list[Run]:
    runs = [_run(child) for child in item if child.tag in (f"{_MAIN}t", f"{_MAIN}r")]
    item.clear()
    return runs


def _run(child: Element) -> Run:
    text = _unescaped(child.findtext(f"{_MAIN}t", "") if len(child) else child.text or "")
    if (font := child.find(f"{_MAIN}rPr")) is None:
        return Run(text)
    settings = {each.tag.removeprefix(_MAIN): each.get("val") for each in font}
    return Run(text, settings.get("strike", "0") not in ("0", "false"), settings.get("vertAlign") == "superscript")


def _unescaped(text: str) -> str:
    return unescape(text).encode("utf-16", "surrogatepass").decode("utf-16", "replace") if "_x" in text else text
