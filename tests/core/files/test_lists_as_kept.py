"""Tables in the shapes that people keep them in: each is read rightly, or refused with its cause."""

import io
import math
import zipfile

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from support.workbooks import WORKBOOKS, Table, as_xlsx

import core
from core.model.plausibility import typical_life
from core.model.readiness import all_parts
from core.report.content.caveats import caveats
from main import main


def lives(project):
    return [typical_life(part.reliability) for part in all_parts(project)]


def outline(block):
    inside = [*(part.name for part in block.parts), *map(outline, block.blocks)]
    return block.name if inside == [block.name] else f"{block.name}[{' '.join(inside)}]"


def with_no_spares(project):
    raw = project.to_dict() | {"goal": {"objective": "min_resource"}}
    return core.solve(core.Project.from_dict(raw))


@pytest.mark.parametrize(
    ("header", "value", "hours"),
    [
        ("Base_FIT", 4000, 250_000),
        ("FITRate", 4000, 250_000),
        ("FIT @ 40°C", 4000, 250_000),
        ("FIT (SN 29500)", 4000, 250_000),
        ("FIT (×10³)", 4, 250_000),
        ("FIT thousands", 4, 250_000),
        ("FIT (60% CL)", 4000, 250_000),
        ("Failure rate (1/h)", "4×10⁻⁶", 250_000),
        ("FIT/unit", 4000, 250_000),
        ("λp (FPMH)", 4, 250_000),
        ("λ [10⁻⁶/h]", 4, 250_000),
        ("Lambda (E-9/hr)", 4000, 250_000),
        ("Hazard rate (h^-1)", 4e-6, 250_000),
        ("failurerate [1/a]", 0.1, 87_600),
        ("Failure rate (failures/10^6 hours)", 4, 250_000),
        ("Failure rate (per 100 years)", 2, 438_000),
        ("Failure rate (per 100,000 h)", 2, 50_000),
        ("Failure rate (per month)", 0.5, 1460),
        ("Failures per million hours", 4, 250_000),
        ("Failures/yr", 0.1, 87_600),
        ("Failure rate (x10^-6) (per hour)", 4, 250_000),
        ("AvgAnnualFailureRate", 0.1, 87_600),
        ("AFR (%)", 2, 438_000),
        ("AFR %", 2, 438_000),
        ("AFR", "2%", 438_000),
        ("Annual failure rate (%)", 2, 438_000),
        ("MTBF Inherent (hrs)", 9000, 9000),
        ("MTBF, years", 2, 17_520),
        ("MTBF in months", 20, 14_600),
        ("MTBFHours", 9000, 9000),
        ("MTBF (kh)", 9, 9000),
        ("MTBF (x1000 h)", 9, 9000),
        ("MTBF (h x 1,000)", 9, 9000),
        ("MTBF (million hours)", 1.5, 1.5e6),
        ("MTBF (10^6 h)", 1.5, 1.5e6),
        ("MTBF ('000s)", 9, 9000),
        ("Acme MTBF (years)", 2, 17_520),
        ("Mean Time Between Failures (MTBF) [years]", 2, 17_520),
    ],
)
def test_a_headers_unit_and_factor(read, header, value, hours):
    assert lives(read(f"Item;{header}\nFan;{value}\n").project) == [pytest.approx(hours)]


@pytest.mark.parametrize(
    "header",
    [
        *(
            "MTBF (km)",
            "MTBF cycles",
            "MTBF (lakh hours)",
            "MTBF (h) (years)",
            "MTBF (ms)",
            "FIT (x7)",
            "FIT (per hour)",
        ),
        *("AFR", "Failure rate (x10^-6)", "Failure rate (x10^6/h)", "Failure rate (per demand)", "FIT x 40"),
    ],
)
def test_an_unknown_unit_is_a_question(read, header):
    with pytest.raises(core.InputError, match="Say so with --"):
        read(f"Item;{header}\nFan;4\n")


@pytest.mark.parametrize(
    ("text", "options", "hours"),
    [
        ("Teil;Lebensdauer (Jahre)\nA;2\n", {"columns": {"Teil": "part", "Lebensdauer (Jahre)": "MTBF"}}, [17_520]),
        ("Liste\n\nTeil;Dauer\nA;2\n", {"columns": {"teil": "part", "dauer": "mtbf:years"}}, [17_520]),
        ("Part;MTBF (Jahr)\nA;2\n", {"columns": {"MTBF (Jahr)": "mtbf:years"}}, [17_520]),
        ("Part;Failure rate (x10^-6)\nA;4\n", {"rate_unit": "fpmh"}, [250_000]),
        ("Part;Failure rate (x10^-6)\nA;4\n", {"rate_unit": "hour"}, [250_000]),
        ("Part;AFR\nA;2\n", {"columns": {"AFR": "rate:%/year"}}, [438_000]),
        ("Part,MTBF,Unit\nA,900,h\nB,2,years\n", {}, [900, 17_520]),
        ("Part,Failure rate,Rate unit\nA,4,FPMH\nB,2000,FIT\n", {}, [250_000, 500_000]),
        ("Part,Qty,Unit,MTBF,Time unit\nA,1,pcs,2,years\n", {}, [17_520]),
        ("Part,MTBF,\nA,2,years\n", {"columns": {"C": "unit"}}, [17_520]),
        ("Part,MTBF\n,(years)\nA,2\n", {}, [17_520]),
        ("Part,MTBF\n-,x1000 h\nA,2\n", {}, [2000]),
        (",years\nPart,MTBF\nA,2\n", {}, [17_520]),
        ("Part,Failure rate\n,FIT\nA,2000\n", {}, [500_000]),
        ("Part,Failure\n,rate (FPMH)\nA,4\n", {}, [250_000]),
        (",,Total,,Each\nPart,Qty,FIT,Cost,FIT,Cost\nA,2,4000,8,2000,4\n", {}, [500_000]),
        ("Part,Qty,Total FIT\nA,4,8000\n", {}, [500_000]),
        ("Part,Qty,FIT,Unit FIT\nA,4,8000,2000\n", {}, [500_000]),
        ("Part,Qty,FIT x Qty\nA,4,8000\n", {}, [500_000]),
        ("Part,Base FIT,Adjusted FIT\nA,4,2000\n", {}, [500_000]),
        ("Part,MTBF,MTTR,Unit\nA,2,4,years\n", {"columns": {"Unit": "unit:mtbf"}}, [17_520]),
        ("Part,Failures,MTBF\nA,2,900\n", {}, [900]),
        ("Part,MTBF target,MTBF source,Predicted MTBF\nA,5,vendor,900\n", {}, [900]),
        ("Part,Beta,Eta (years),MTBF\nA,1,2,\nB,,,900\n", {}, [17_520, 900]),
        ("Part,Beta,MTBF\nA,0.1,900\n", {}, [900]),
    ],
)
def test_a_unit_from_elsewhere_and_which_column_counts(read, text, options, hours):
    assert lives(read(text, **options).project) == pytest.approx(hours)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("All MTBF figures in years\n\nPart,MTBF\nA,2\n", "the sheet says"),
        ("Part,MTBF\nA,2\n\nNote: MTBF in years\n", "the sheet says"),
        ("Part,MTBF,Unit\nA,900,h\nB,2,cycles\n", 'row 3, column "MTBF": has the unit "cycles"'),
        ("Part,MTBF,Unit\nA,2,years\nB,2,\n", "has no unit beside it"),
        ("Part,MTBF (h),Unit\nA,2,years\n", "its header says otherwise"),
        ("Part,MTBF,FIT\nA,10,11400\n", 'far from "FIT"'),
        ("Part,FIT,Price,Currency\nA,1,2,CHF\nB,1,2,SEK\n", "in SEK, and the column in CHF"),
        ("Part,FIT,Qty (m)\nA,1,2\n", 'a quantity in "m"'),
        ("Part,FIT\nA,1\nA,2\n", "nothing tells the two apart"),
        ("Subsystem,Part,Qty,FIT\nS,A,1,5\nS,B,2,7\n", "--groups required"),
        ("Part,MTBF,Notes\nA,25000,cycles\n", "the sheet says"),
        ("Part,FIT\nPOWER,\nR,20\nCap,\nU,300\n", 'row 4, column "FIT": is blank'),
        ("Level,Part,FIT\nroof,R,20\n", "is not a level"),
        ("Part,FIT\nFan,\nC,8\nD,9\n", 'row 2, column "FIT": is blank'),
        ("Part,FIT\nC,8\nFan,\nD,9\n", 'row 3, column "FIT": is blank'),
        ("Part,FIT\nC,8\nD,9\nFan,\n", 'row 4, column "FIT": is blank'),
        ("Part,Beta,Eta\nA,,900\n", 'column "Beta": is blank'),
        ("<html><table></table></html>", "a web page"),
    ],
)
def test_refusals(read, text, cause):
    with pytest.raises(core.InputError) as refusal:
        read(text)
    assert cause in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "options", "blocks", "notice"),
    [
        ("Subsystem,Part,FIT\nS,A,5\nS,B,7\n", {}, "S[A B]", "--groups required"),
        ("Subsystem,Part,FIT\nS,A,5\nS,B,7\nT,A,5\nT,C,9\n", {"groups": "required"}, "S[A (S)[A] B] T[A (T)[A] C]", ""),
        ("Part,FIT\nFANS,\nA,5\nB,7\nPUMPS,\nC,8\n", {}, "FANS[A B] PUMPS[C]", "a heading"),
        ("Tag,Item,FIT\nP1,Pump,5\nP2,Pump,5\n", {}, "Pump (P1)[Pump] Pump (P2)[Pump]", ""),
        ("Designator,FIT\nU1,5\nU2,5\n", {}, "U1 U2", ""),
        ("Item,Description,FIT\n1,Fan,5\n2,Pump,7\n", {}, "Fan Pump", ""),
        ("Item,Description,FIT\n1,Fan,5\n2,Fan,7\n", {}, "Fan (1)[Fan] Fan (2)[Fan]", ""),
        ("Tag,Description,Parent,FIT\nP-1,Set,,\nM-1,Motor,P-1,5\n", {}, "Set[Motor]", ""),
        ("Level,Part,FIT\n1,Valve,500\n2,Coil,900\n", {}, "Valve[Valve Coil]", "fails less often"),
        ("Part,FIT\n1M,5\n1m,7\n", {}, "1M 1m", ""),
        ("Part,FIT\nR,21.4\nC,52.3\nPower,73.7\nU,310.2\nY,14.1\nLogic,324.3\n", {}, "R C U Y", "a total: rows 4"),
        ("Part,FIT\nR,21\nC,52\nU,310\nSystem,380\nTarget,500\n", {}, "R C U", "a total"),
        ("Part,MTBF,Cost\nA,50000,1200\nB,50000,1200\nC,25000,2400\n", {}, "A B C", "equals the sum"),
        ("Part,FIT,Cost\nA,125,12\nB,250,24\nC,375,36\nD,5,1\n", {}, "A B C D", ""),
        ("Item,Description,FIT\n1,Rack,\n1.1,Fan,5\n1.2,Card,7\n2,Pump,9\n", {}, "Rack[Fan Card] Pump", ""),
        ("Level,Part,FIT\n0,Rack,\n.1,Card,12\n..2,U,5\n..2,V,7\n.1,Fan,9\n", {}, "Rack[Card[Card U V] Fan]", ""),
        ("Block,Parent,FIT\nU,A,5\nU,B,5\n", {}, "A[U (A)] B[U (B)]", ""),
        ("Level,Part,Qty,FIT\n1,Option,0,\n2,U,1,5\n1,Fan,1,9\n", {}, "Fan", "an assembly that is left out"),
        ("Part,FIT,Cost\nA,2500,12\nB,400,30\nSkid,2900,42\n", {}, "A B", 'a total: row 4 ("Skid")'),
        ("Part,Qty,FIT\nA,2,2500\nB,3,410\nEverything,,6230\n", {}, "A B", "a total"),
        ("Part,MTBF\nA,40000\nB,90000\nUnit,27692\n", {}, "A B", "a total"),
        ("Part,Reliability\nA,0.9\nB,0.8\nSystem,0.72\n", {}, "A B", "a total"),
        ("Part,FIT,Cost\nSkid,2900,42\nA,2500,12\nB,400,30\n", {}, "A B", "a total"),
        ("Part,FIT\nA,10\nB,20\nC,30\n", {}, "A B C", "equals the sum"),
        ("Part,FIT,Cost\nA,10,5\nB,25,7\nBoard,35,20\n", {}, "A B Board", "equals the sum"),
        ("Part,FIT\nA,10\nB,25\nTotal pressure gauge,30\n", {}, "A B Total pressure gauge", "not the sum"),
        ("Part,FIT\nA,1000\nB,2500\n\nLoad,0.5\n", {}, "A B", 'a note: row 5 ("Load")'),
        ("Part,FIT\nA,1000\n\nB,2500\n", {}, "A B", "Below a gap"),
        ("Part,FIT\nA,1000\n\nFrom vendors, handbooks, and the field\n", {}, "A", "a note"),
    ],
)
def test_structure_and_rows_that_are_not_parts(read, text, options, blocks, notice):
    project, notices = read(text, **options)
    assert " ".join(map(outline, project.system.blocks)) == blocks
    assert notice in " ".join(notices) if notice else not notices


@pytest.mark.parametrize(
    ("text", "fits", "cost"),
    [
        ("Part,Parent,Qty,FIT,Cost\nSkid,,2,,\nMotor,Skid,1,600,80\nSeal,Skid,2,90,5\n", 1560, 180),
        ("Level,Part,Qty,FIT,Cost\n1,Rack,3,,\n2,Card,2,,\n3,U,4,10,1\n2,Fan,1,7,2\n", 261, 30),
        ("Level,Part,Qty,FIT,Cost\n1,Card,2,50,30\n2,U,1,30,10\n2,V,1,20,20\n", 100, 60),
        ('Designator,Part,FIT,Cost\n"R1, R4-R6",RC0603,10,1\n', 40, 4),
        ("Indenture,Part,Qty,FIT,Cost\nA,Card,4,0,0\nB,R,10,2,1\nB,U,1 ea,50,5\n", 280, 60),
        ("Part,Qty,FIT,Cost\nCard,4,,\n  R,10,2,1\n  U,1,50,5\n", 280, 60),
        ("Item,Part,Total Qty,FIT,Cost\n1.0,Card,4,,\n1.1,R,40,2,1\n", 80, 40),
        ("Ref Des,Part,FIT,Price,Price unit\nR1-4,10k,2,3,1\n", 8, 12),
        ("Part,FIT,Cost,Min,Max,On hand\nSeal,10,1,2,6,4\n", 10, 1),
        ("Part,FIT,Cost (x1000 EUR)\nA,10,1.5\n", 10, 1500),
        ("Part,FIT,Cost,Min (°C),Max (V)\nA,10,1,5,70\n", 10, 1),
    ],
)
def test_every_unit_is_counted_once(read, text, fits, cost):
    result = with_no_spares(read(text).project)
    assert (result.reliability, result.objective) == pytest.approx((math.exp(-fits * 8760e-9), cost), rel=1e-12)


@pytest.mark.parametrize("name", ["Kühler „groß“", 'Ventil Ø½"', "Vanne « clé\u00a0»", "Größe", "Ø20 – 3"])
def test_windows_text_that_is_partly_good_unicode(read, name):
    for encoding in ("cp1252", "utf-8"):
        assert read(f"Part;FIT\n{name};5\n".encode(encoding)).project.system.blocks[0].name == name


@pytest.mark.parametrize("name", ["Фильтр", "泵", "Ωμέγα", "λ", "مضخة", "Čerpadlo", "ポンプ"])
def test_unicode_stays_unicode(read, name):
    assert read(f"Part;FIT\n{name};5\n").project.system.blocks[0].name == name


ROWS = [["Part", "MTBF", "Cost"], ["A", 2, 10], ["B", 3, 20]]


@pytest.mark.parametrize("write", WORKBOOKS)
def test_a_workbooks_state(read, write):
    assert lives(read(write(Table(ROWS, labels={1: "years"}))).project) == [17_520, 26_280]
    for table, options, hours, notice in [
        (Table(ROWS, hidden_rows={1}), {}, [2, 3], "--hidden"),
        (Table(ROWS, hidden_rows={1}), {"hidden": "skip"}, [3], 'hidden: row 2 ("A")'),
        (Table(ROWS, struck_rows={2}), {}, [2], 'struck through: row 3 ("B")'),
        (Table([["Part", "MTBF", "MTBF"], *ROWS[1:]], hidden_columns={1}), {}, [10, 20], '"MTBF" (hidden)'),
    ]:
        project, notices = read(write(table), **options)
        assert lives(project) == hours
        assert notice in " ".join(notices)
    with pytest.raises(core.InputError, match="is in kg, and the column in EUR"):
        read(write(Table([["Part", "FIT", "Cost (EUR)"], ["A", 1, 2]], labels={2: "kg"})))


def test_what_only_a_cells_look_says(read):
    def having(place, **settings):
        def prepare(book):
            for key, value in settings.items():
                setattr(book.active[place], key, value)

        return as_xlsx(Table([["Part", "MTBF", "Cost"], ["A", 2000, 10]]), prepare)

    corrected = CellRichText(TextBlock(InlineFont(strike=True), "2"), "1")
    assert lives(read(having("B2", value=corrected)).project) == [1]
    footnoted = CellRichText("200", TextBlock(InlineFont(vertAlign="superscript"), "1"))
    for content, cause in (
        (having("B2", value=footnoted), "is not a number"),
        (having("B1", comment=Comment("in thousands of hours", "")), "the sheet says"),
    ):
        with pytest.raises(core.InputError, match=cause):
            read(content)
    in_thousands = Table([["Part", "MTBF (kh)"], ["A", 200_000]])
    content = as_xlsx(in_thousands, lambda book: setattr(book.active["B2"], "number_format", "#,##0,"))
    assert lives(read(content).project) == [200_000]


def rewritten(content, old, new):
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(stream := io.BytesIO(), "w") as copy:
        assert any(old in source.read(name) for name in source.namelist())
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(old, new))
    return stream.getvalue()


def test_a_formula_that_was_never_worked_out(read):
    content = as_xlsx(Table([*ROWS, ["C", 4, "=5*6"]]))
    empty = (
        b"<v></v>" if b"<v></v>" in zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml") else b"<v />"
    )
    for each in (content, rewritten(content, empty, b"<v>0</v>")):
        with pytest.raises(core.InputError, match=r"cell C4.*never worked out"):
            read(each)
    assert read(rewritten(content, empty, b"<v>30</v>")).project.system.blocks[2].parts[0].data == {"cost": 30}
    assert lives(read(as_xlsx(Table([*ROWS, ["All", "", "=SUM(C2:C3)"]]))).project) == [2, 3]


def test_the_open_sheet_is_read_and_only_it_counts_toward_the_limits(read, monkeypatch):
    def prepare(book):
        newer = book.create_sheet("Rev B")
        for row in [ROWS[0], [4711, 9, 1], ["Fan_x000D_\nlarge", 8, 1]]:
            newer.append(row)
        newer["A2"].number_format = newer["Z900000"].number_format = "000-000"
        book.active = newer

    monkeypatch.setattr("core.files.sheets.sheet.MOST_ROWS", 200)
    content = as_xlsx(Table([ROWS[0], *([f"P{n}", 5, 1] for n in range(300))]), prepare)
    project, notices = read(content)
    assert [block.name for block in project.system.blocks] == ["004-711", "Fan\nlarge"]
    assert '"Sheet" looks like a parts list too' in notices[0]
    with pytest.raises(core.InputError, match="200 rows"):
        read(content, sheet="Sheet")


def test_strict_open_xml_is_named(read):
    usual, strict = (
        b"http://schemas.openxmlformats.org/officeDocument/2006/",
        b"http://purl.oclc.org/ooxml/officeDocument/",
    )
    with pytest.raises(core.InputError, match="Strict Open XML"):
        read(rewritten(as_xlsx(Table(ROWS)), usual, strict))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Part,MTBF\nFan,10\n", "lasts about 10 h, on a mission of 8,760 h. Is its unit right?"),
        ("Part,Reliability\nFan,1.2e-6\n", "Is that a failure rate"),
        ("Part,Reliability,Max\nA,0.05,1\nB,0.05,1\n", "nearly zero"),
    ],
)
def test_a_hopeless_design_asks_about_the_unit(read, text, words):
    project = read(text).project
    assert words in caveats(project, core.solve(project))[0].text


def test_the_command_says_what_it_understood(tmp_path, capsys):
    (tmp_path / "list.csv").write_text("Subsystem,Part,MTBF (years)\nPower,Rectifier,10\nPower,Battery,4\n")
    words = ["import", str(tmp_path / "list.csv"), "-o", str(tmp_path / "p.json"), "--mission-hours", "100"]
    assert main(words) == 0
    said = capsys.readouterr()
    assert "(Rectifier or Battery)" in said.out
    assert "35,040 to 87,600 hours, which is 4 to 10 years" in said.out
    assert "--groups required" in said.err
    assert main([*words, "--groups", "required"]) == 0
    assert "2 parts in 2 blocks and 1 group" in capsys.readouterr().out
