"""A column changes a number only where its header says so. One that may matter is a question."""

import pytest
from hypothesis import given
from support.building import generators
from support.workbooks import Table, as_csv

import core
from core.model.plausibility import typical_life
from core.model.readiness import all_parts
from main import main

FLAGS = [["Y"], ["Y", "N"], ["yes", "no"], ["x", ""], [0, 1], ["TRUE", "FALSE"]]
CODES = [["A"], ["A", "B", "C"], ["D"], ["H"], ["H", "M", "L"], ["K"], ["M"], ["T", "G"], ["PA"], ["MO"], [1, 2, 3]]
NUMBERS = [[2, 5, 12], [100, 1000], [0.5, 7.25], [2009, 2015, 2021]]
PERIODS = [["months", "weeks", "years"], ["Y"], ["D", "M"], ["h"]]
STOCK = [
    *((header, FLAGS) for header in ("Critical", "Stocked", "Repairable", "Obsolete", "ATEX", "Rotable", "RoHS")),
    *((header, FLAGS) for header in ("Safety critical", "Insurance spare", "Serialised", "Fit for purpose")),
    *((header, CODES) for header in ("Criticality", "ABC class", "Zone", "Area", "Condition", "Priority", "Rev")),
    *((header, CODES) for header in ("Business unit", "Process unit", "Cost centre", "Trade", "Phase", "Status")),
    *((header, CODES) for header in ("Reliability class", "Failure code", "Weight class", "Bin", "Site", "Grade")),
    *((header, NUMBERS) for header in ("Stock qty", "On hand", "Reorder point", "Reorder qty", "Order qty", "MOQ")),
    *((header, NUMBERS) for header in ("Qty on order", "Qty issued", "Spares held", "Year installed", "Age (years)")),
    *((header, NUMBERS) for header in ("Run hours", "Design life (years)", "Warranty (months)", "Voltage", "Floor")),
    *((header, NUMBERS) for header in ("Replacement cost", "Book value", "Install cost", "Number of failures")),
    *((header, NUMBERS) for header in ("Max temperature", "Min flow", "Reliability index (%)", "Pin count", "RPN")),
    *((header, NUMBERS) for header in ("Stock value", "Annual usage", "PM hours", "Shelf life (days)", "Serial no")),
    *((header, PERIODS) for header in ("PM frequency", "Inspection interval", "Warranty period")),
    *(
        (header, [["EA", "PC"], ["EA", "M", "KG"], ["L"], ["SET"], ["K"], ["U1", "U2"]])
        for header in ("UoM", "Unit of issue", "Unit")
    ),
    ("Installed", [[2009, 2015], ["2015-03-01", "2019-11-20"]]),
    ("Replacement", [["Y", "N"], [2031, 2040]]),
    ("Lead", [["Ana", "Bo"]]),
    ("Power", [["AC", "DC"]]),
    ("Rating", [["A", "B"]]),
    ("Package", [["0603", "1206"]]),
    ("Supplier", [["Acme", "Total", "ABB"]]),
]
MEASURES = ["Service interval", "Warranty", "Design life", "Meter reading"]


@given(generators)
def test_an_unrelated_column_never_changes_a_number(read, rng):
    def column(header, values):
        return [header, *(rng.choice(values) for _ in range(3))]

    def project(groups):
        columns = [each for group in groups for each in group]
        return read(as_csv(Table([list(row) for row in zip(*columns, strict=True)])), study="availability").project

    groups = [
        [["Equipment", "Pump", "Fan", "Valve"]],
        [[rng.choice(["MTBF", "MTBF (h)", "MTBF (days)", "FIT"]), 14_000, 52_000, 31_000]],
        [[rng.choice(["MTTR", "MTTR (h)"]), 9, 16, 5]],
        *rng.sample(
            [[["Cost", 310, 145, 72]], [["Qty", 2, 1, 3]], [["Lead time (weeks)", 2, 8, 6]]], rng.randint(0, 3)
        ),
    ]
    clean = project(groups)
    others = [[column(header, rng.choice(kinds))] for header, kinds in rng.sample(STOCK, rng.randint(1, 4))]
    if rng.random() < 0.3:
        measure = rng.choice(MEASURES)
        others.append([column(measure, [6, 8]), column(rng.choice([f"{measure} unit", "Units"]), rng.choice(PERIODS))])
    for group in others:
        groups.insert(rng.randint(1, len(groups)), group)
    try:
        assert project(groups) == clean
    except core.InputError as error:  # only a bare header of units may be asked about
        if not any(group[0][0] in ("Unit", "UoM") for group in others) or "unit" not in error.faults[0].cause:
            raise


def facts(project):
    return [
        (part.name, round(typical_life(part.reliability)), block.needed, part.data.get("cost"))
        for _, block in project.all_blocks()
        for part in block.parts
    ]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Part,MTBF,Critical\nA,900,Y\n", [("A", 900, 1, None)]),
        ("Part,MTBF,Service interval,Unit\nA,900,6,months\n", [("A", 900, 1, None)]),
        ("Part,Unit of MTBF,Cost,MTBF\nA,days,5,10\n", [("A", 240, 1, 5)]),
        ("Part,Field MTBF,Field MTBF unit\nA,10,days\n", [("A", 240, 1, None)]),
        ("Part,MTBF,Price (per 100)\nA,900,180\n", [("A", 900, 1, 1.8)]),
        ("Part,MTBF (h),Unit\nA,900,K\n", [("A", 900, 1, None)]),
        ("Part,MTBF,Fit for purpose,Reliability index (%)\nA,900,1,80\n", [("A", 900, 1, None)]),
        ("Part,MTBF,Qty per rack\nA,900,6\n", [("A", 900, 6, None)]),
        ("Part,FIT,Qty per shelf,Total FIT\nA,1000,6,6000\n", [("A", 10**6, 6, None)]),
        ("Part,MTBF,Qty installed,Qty duty\nA,900,3,2\n", [("A", 900, 2, None)]),
        ("Part,MTBF,Qty,No. required\nA,900,3,2\n", [("A", 900, 2, None)]),
        ("Part,MTBF,Installed,Duty\nA,900,3,2\n", [("A", 900, 2, None)]),
        ("Part,MTBF,Qty,Duty\nA,900,3,100\n", [("A", 900, 3, None)]),
        ("Part,MTBF,Fitted,No. of items\nA,900,Y,1\n", [("A", 900, 1, None)]),
        ("Asset Name,Type,MTBF\nA,Pump,900\nB,Pump,700\n", [("A", 900, 1, None), ("B", 700, 1, None)]),
        ("Lift subsystem,MTBF\nA,900\n", [("A", 900, 1, None)]),
        ("Part,Failure rate (λ) [FIT]\nA,1000\n", [("A", 10**6, 1, None)]),
        ("Code,Part,Qty,MTBF\nK1,A,2,900\nTotal,—,2,—\n", [("A", 900, 2, None)]),
    ],
)
def test_what_the_headers_settle(read, text, wanted):
    assert facts(read(text).project) == wanted


@pytest.mark.parametrize(
    ("header", "cells", "role", "wanted"),
    [
        ("No. of items", (3, 1), "needed", [("A", 900, 3, 180), ("B", 700, 1, 75)]),
        ("Qty per vessel", (3, 2), "needed", [("A", 900, 3, 180), ("B", 700, 2, 75)]),
        ("Price unit", (100, 1), "pack", [("A", 900, 1, 1.8), ("B", 700, 1, 75)]),
        ("Pack size", (10, ""), "pack", [("A", 900, 1, 18), ("B", 700, 1, 75)]),
        ("UoM", ("box of 10", "each"), "pack", [("A", 900, 1, 18), ("B", 700, 1, 75)]),
        ("Do not load", ("no", "yes"), "unfitted", [("A", 900, 1, 180)]),
        ("Do not fit", (0, 1), "unfitted", [("A", 900, 1, 180)]),
        ("Status", ("OK", "DNP"), "unfitted", [("A", 900, 1, 180)]),
        ("Fitted", ("Y", "N"), "fitted", [("A", 900, 1, 180)]),
        ("Populate", ("x", ""), "fitted", [("A", 900, 1, 180)]),
        ("Unit", ("days", "h"), "unit:mtbf", [("A", 21_600, 1, 180), ("B", 700, 1, 75)]),
        ("Einheit", ("days", "h"), "unit:mtbf", [("A", 21_600, 1, 180), ("B", 700, 1, 75)]),
    ],
)
def test_a_column_that_may_matter_is_a_question_with_two_answers(read, header, cells, role, wanted):
    text = f"Part,MTBF,Price,{header}\nA,900,180,{cells[0]}\nB,700,75,{cells[1]}\n"
    with pytest.raises(core.InputError, match=f'--column "{header}={role}"'):
        read(text)
    assert facts(read(text, columns={header: role}).project) == wanted
    assert facts(read(text, columns={header: ""}).project) == [("A", 900, 1, 180), ("B", 700, 1, 75)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Part,MTBF,MTTR,Lead time,Stocked\nA,900,4,5,Y\n", '"Lead time": is it in hours'),
        ("Part,MTBF,MTTR,Unit\nA,2,4,years\n", 'the units of "MTBF" or "MTTR"'),
        ("Part,MTBF,Unit,MTTR\nA,900,A,4\n", "the units of"),
        ("Part,MTBF,MTTR,Qty,Standby\nA,900,4,3,1\n", 'not all of "Qty" must work'),
        ("Part,MTBF,MTTR,Qty,Duty pumps\nA,900,4,3,2\n", 'not all of "Qty" must work'),
        ("Part,MTTR (h),MTBF,Time unit,Service interval\nA,4,900,months,6\n", "the units of"),
        ("Part,MTBF,MTTR,Qty,Config\nA,900,4,2,2x100%\n", 'not all of "Qty" must work'),
        ("Part,MTBF,MTTR,Level\nA,900,4,2\nB,800,4,1\nC,700,4,3\n", "the level in a bill of materials"),
        ("Type,Known as,MTBF,MTTR\nPump,North,900,4\nPump,South,700,4\n", '"Known as=tag"'),
        ("Part,MTBF,MTTR,Redundancy\nA,900,4,warm\n", "needs a Dormancy"),
    ],
)
def test_other_questions(read, text, cause):
    with pytest.raises(core.InputError, match=cause):
        read(text, study="availability")


@pytest.mark.parametrize("store", ["Stock qty", "Qty on hand", "Reorder point", "Bin location", "SOH"])
@pytest.mark.parametrize("headers", ["Min,Max", "Min qty,Max qty", "Minimum,Maximum"])
def test_a_stores_levels_are_not_installed_counts(read, store, headers):
    project, notices = read(f"Part,MTBF,MTTR,{store},{headers}\nA,900,4,7,3,9\n", study="availability")
    (block,) = project.system.blocks
    assert (block.min, block.max, block.min_stock, block.max_stock) == (None, None, 3, 9)
    assert "levels of stock" in " ".join(notices)


@pytest.mark.parametrize(("word", "kind"), [("cold", "standby"), ("Cold standby", "standby"), ("hot", "active")])
def test_redundancy_in_an_engineers_words(read, word, kind):
    assert read(f"Part,MTBF,Redundancy\nA,900,{word}\n").project.system.blocks[0].redundancy == kind


@pytest.mark.parametrize(
    "text", ['"1,50,000"', "\u0661\u0665\u0660\u066c\u0660\u0660\u0660", '"1,5×10^+05"', "1.5·10⁵"]
)
def test_numbers_as_other_locales_print_them(read, text):
    assert next(all_parts(read(f"Part,MTBF\nA,{text}\n").project)).reliability.mtbf == 150_000


def test_the_command_shows_each_columns_role_and_unit_and_its_source(tmp_path, capsys):
    (tmp_path / "list.csv").write_text(
        "Part,MTBF,MTBF unit,MTTR,Lead time,Cost (EUR),Critical\nPump,4,years,9,2,100,Y\n", encoding="utf-8"
    )
    flags = ["--study", "availability", "--column", "Lead time=lead_hours:weeks"]
    assert main(["import", str(tmp_path / "list.csv"), "-o", str(tmp_path / "p.json"), *flags]) == 0
    assert [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()[-6:]] == [
        "Part Part",
        "MTBF MTBF years column C",
        'MTBF unit Unit of "MTBF"',
        "MTTR MTTR hours assumed",
        "Lead time Lead time weeks your choice",
        "Cost (EUR) Resource: cost EUR header",
    ]
