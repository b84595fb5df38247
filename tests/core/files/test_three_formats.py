"""One workbook gives one project as .xlsx, .xls and .ods, or a refusal that names the cell."""

import io
import zipfile

import pytest
import xlwt
from hypothesis import given, settings
from openpyxl.worksheet.table import Table as ExcelTable
from support.building import generators
from support.workbooks import WORKBOOKS, Formatted, Rich, Table, as_ods, as_xls, as_xlsx, digits, labelled, words

import core
from core.model.plausibility import typical_life
from core.model.readiness import all_parts

H, M, S = (f"<number:{field}/>" for field in ("hours", "minutes", "seconds"))
COLON, ELAPSED = words(":"), 'number:truncate-on-overflow="false"'
THOUSANDS, MILLIONS = (digits(1, f'number:display-factor="{size}"') for size in (1000, 1_000_000))
SCALES = ((">=1000000", MILLIONS + words("M")), (">=1000", THOUSANDS + words("k")))


def corrected(number):
    return Rich([(f"{number} ", ""), ("150", "struck")])


def shortened(number):
    return Formatted(number, '[>=1000000]0.0,,"M";[>=1000]0.0,"k";0', "number", digits(), "", SCALES)


# Each of these writes a whole number.
AMOUNTS = [
    float,
    str,
    corrected,
    shortened,
    lambda number: Rich([("150", "struck"), (f" {number}", "")]),
    lambda number: Rich([(f"{number / 100}×10", ""), ("2", "raised")]),
    lambda number: Formatted(number, "#,##0.00", "number", digits(2, 'number:grouping="true"')),
    lambda number: Formatted(number, "0.0,", "number", THOUSANDS),
]
HOURS = [
    *AMOUNTS,
    lambda hours: labelled(hours / 24, "days"),
    lambda hours: labelled(hours * 60, "min"),
    lambda hours: Formatted(hours, '0.0," kh"', "number", THOUSANDS + words(" kh")),
    lambda hours: Formatted(hours / 24, "[h]", "time", H, ELAPSED),
    lambda hours: Formatted(hours / 24, "[h]:mm:ss", "time", H + COLON + M + COLON + S, ELAPSED),
    lambda hours: Formatted(hours / 24, "[mm]:ss", "time", M + COLON + S, ELAPSED),
    lambda hours: Formatted(
        hours / 24, r"[h]:mm;[Red]\-[h]:mm", "time", words("-") + H + COLON + M, ELAPSED, ((">=0", H + COLON + M),)
    ),
]
UNCLEAR = [
    Formatted(1.25, "h:mm", "time", H + COLON + M),
    Formatted(0.0625, "mm:ss", "time", M + COLON + S),
    Formatted(45_000, "yyyy-mm", "date", "<number:year/>" + words("-") + "<number:month/>"),
    Formatted(0.5, "0%", "percentage", digits() + words("%")),
    Formatted(1500, '0.0," h"', "number", THOUSANDS + words(" h")),
    Rich([("200", ""), ("1", "raised")]),
    labelled(5, "cycles"),
    "120\n150",
]


def figures(project):
    return [[typical_life(part.reliability), part.mttr, part.data["cost"]] for part in all_parts(project)]


@settings(max_examples=settings().max_examples // 2)
@given(generators)
def test_each_format_gives_the_figures_that_were_written(read, rng):
    parts = [[rng.randint(5, 90) * 1000, rng.randint(1, 99), rng.randint(1, 3000)] for _ in range(3)]
    rows = [["Part", "MTBF", "MTTR", "Cost"]]
    for name, (life, repair, cost) in zip("ABC", parts, strict=True):
        rows.append([name, rng.choice(HOURS)(life), rng.choice(HOURS)(repair), rng.choice(AMOUNTS)(cost)])
    spoiled = (rng.randint(1, 3), rng.randint(1, 2)) if rng.random() < 0.3 else None
    if spoiled:
        rows[spoiled[0]][spoiled[1]] = rng.choice(UNCLEAR)
        for write in WORKBOOKS:
            with pytest.raises(core.InputError, match=f"cell {'ABC'[spoiled[1]]}{spoiled[0] + 1}"):
                read(write(Table(rows)), study="availability")
        return
    first, *others = (read(write(Table(rows)), study="availability").project for write in WORKBOOKS)
    assert figures(first) == [pytest.approx(each) for each in parts]
    for other in others:  # one library writes a digit fewer than the others
        assert figures(other) == [pytest.approx(each, rel=1e-14) for each in figures(first)]
        assert other.resources == first.resources


@pytest.mark.parametrize("write", WORKBOOKS)
@pytest.mark.parametrize(
    ("column", "header", "cell", "wanted"),
    [
        (2, "MTTR (min)", Formatted(75 / 1440, "[mm]:ss", "time", M + COLON + S, ELAPSED), 1.25),
        (2, "MTTR", Formatted(0.1875, "h:mm", "time", H + COLON + M), 4.5),
        (1, "MTBF", Rich([("10", ""), ("7", "raised")]), 1e7),
        (1, "MTBF (kh)", Formatted(50_000, '0.0," kh"', "number", THOUSANDS + words(" kh")), 50_000),
        (1, "Failure rate", labelled(0.02, "/1000 h"), 50_000),
        (3, "Cost (k$)", shortened(500), 500),
        (3, "Cost (k$)", shortened(5000), 5000),
        (3, "Cost (k€)", Formatted(1200, '0.0," k€"', "number", THOUSANDS + words(" k€")), 1.2),
    ],
)
def test_a_format_and_a_header_together(read, write, column, header, cell, wanted):
    rows = [["Part", "MTBF", "MTTR", "Cost"], ["Pump", 9000, 4, 10]]
    rows[0][column], rows[1][column] = header, cell
    assert figures(read(write(Table(rows)), study="availability").project)[0][column - 1] == pytest.approx(wanted)


def test_a_duration_that_is_stored_with_a_minus_sign_inside(read):
    content = as_ods(Table([["Part", "MTBF"], ["Pump", Formatted(2, "[h]", "time", H, ELAPSED)]]))
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(stream := io.BytesIO(), "w") as copy:
        text = source.read("content.xml").replace(b"PT48H00M0.000000000S", b"PT50000H0-1M59.999999974S")
        copy.writestr("content.xml", text)
    assert typical_life(next(all_parts(read(stream.getvalue()).project)).reliability) == 50_000


PARTS = [["Part", "FIT", "Cost"], ["A", 100, 10], ["B", 200, 20], ["C", 330, 25]]


def names(imported):
    return [part.name for part in all_parts(imported.project)]


@pytest.mark.parametrize("formula", ["SUM(B2:B4)", "B2+B3+B4"])
def test_an_old_workbooks_formulas_are_seen(read, formula):
    assert names(read(as_xls(Table([*PARTS, ["Board", xlwt.Formula(formula), 66]])))) == ["A", "B", "C"]
    with pytest.raises(core.InputError, match=r"cell B5.*never worked out"):
        read(as_xls(Table([*PARTS, ["D", xlwt.Formula("2*B2"), 66]])))


def test_the_totals_row_of_an_excel_table_is_no_part(read):
    def prepare(book):
        book.active.add_table(ExcelTable(displayName="Parts", ref="A1:C5", totalsRowCount=1))

    assert names(read(as_xlsx(Table([*PARTS, ["Ergebnis", 210, 25]]), prepare))) == ["A", "B", "C"]


def test_the_sheet_that_was_open(read):
    sheets = ("Old", "Pumps & valves", "New")
    for active, wanted in ((sheets[0], sheets[0]), (sheets[1], sheets[1]), (None, sheets[2])):
        assert f'The sheet "{wanted}" is read' in read(as_ods(Table(PARTS), sheets, active)).notices[0]
