"""One table written as each kind of file, with the states that a workbook can have."""

import csv
import io
from dataclasses import dataclass, field

import odfdo
import openpyxl
import xlwt
from openpyxl.styles import Font


@dataclass
class Table:
    rows: list
    hidden_rows: set = field(default_factory=set)
    hidden_columns: set = field(default_factory=set)
    struck_rows: set = field(default_factory=set)
    labels: dict = field(default_factory=dict)  # by column: the unit that its numbers are shown with

    def cells(self):
        return ((r, c, value) for r, row in enumerate(self.rows) for c, value in enumerate(row) if value != "")

    def number_format(self, column, value):
        return f'0.0 "{self.labels[column]}"' if column in self.labels and not isinstance(value, str) else "General"


def as_csv(table, separator=","):
    width = max(map(len, table.rows))
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(r + [""] * (width - len(r)) for r in table.rows)
    return text.getvalue().encode()


def as_xlsx(table, prepare=lambda book: None):
    book = openpyxl.Workbook()
    sheet = book.active
    for row, column, value in table.cells():
        cell = sheet.cell(row + 1, column + 1, value)
        cell.number_format, cell.font = table.number_format(column, value), Font(strike=row in table.struck_rows)
    for row in table.hidden_rows:
        sheet.row_dimensions[row + 1].hidden = True
    for column in table.hidden_columns:
        sheet.column_dimensions["ABCDEFGHIJKLMN"[column]].hidden = True
    prepare(book)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def as_xls(table):
    book = xlwt.Workbook(style_compression=2)
    sheet = book.add_sheet("Parts")
    for row, column, value in table.cells():
        font = "font: struck_out on" * (row in table.struck_rows)
        sheet.write(row, column, value, xlwt.easyxf(font, table.number_format(column, value)))
    for row in table.hidden_rows:
        sheet.row(row).hidden = True
    for column in table.hidden_columns:
        sheet.col(column).hidden = True
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def as_ods(table):
    document, sheet = odfdo.Document("spreadsheet"), odfdo.Table("Parts")
    struck = odfdo.Style("table-cell", name="struck")
    struck.set_properties({"style:text-line-through-style": "solid"}, area="text")
    document.insert_style(struck, automatic=True)
    for column in range(max(map(len, table.rows))):
        sheet.append_column(_shown_unless(column in table.hidden_columns, odfdo.Column()))
    for number, values in enumerate(table.rows):
        row = odfdo.Row()
        for column, value in enumerate(values):
            label = f" {table.labels[column]}" if column in table.labels and not isinstance(value, str) else ""
            style = "struck" if number in table.struck_rows else None
            row.append_cell(odfdo.Cell(value, f"{value}{label}", style=style) if value != "" else odfdo.Cell())
        sheet.append_row(_shown_unless(number in table.hidden_rows, row))
    document.body.clear()
    document.body.append(sheet)
    document.save(stream := io.BytesIO())
    return stream.getvalue()


def _shown_unless(is_hidden, line):
    if is_hidden:
        line.set_attribute("table:visibility", "collapse")
    return line


WORKBOOKS = [as_xlsx, as_xls, as_ods]
