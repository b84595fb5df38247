import io
import zipfile
from contextlib import suppress

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.building import example, generators
from support.random_projects import redundancy_project, replacement_project

import core
import resources
from core.files.parts_lists.writing import export_template

CLEAN = "Block,Part,MTBF (h),Cost,Qty\nPump,P-1,40000,1200.5,1\nPump,P-2,80000,1900,1\nRéglage,V-1,250000,30,2\n"
EUROPEAN = (
    "Block;Part;MTBF (h);Cost;Qty\nPump;P-1;40.000;1.200,50 €;1\n"
    "Pump;P-2;80.000;1.900 €;1\nRéglage;V-1;250.000;30 €;2\n"
)


def workbook(rows, prepare=lambda sheet: None):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["A cover sheet"])
    sheet = book.create_sheet("Parts")
    for row in rows:
        sheet.append(row)
    prepare(sheet)
    book.save(stream)
    return stream.getvalue()


ROWS = [
    ["Parts"],
    [],
    ["Block", "Part", "MTBF", "Cost", "Qty"],
    ["Pump", "P-1", 40000, 1200.5, 1],
    [None, "P-2", 80000, 1900],
    ["Réglage", "V-1", 250000, "30", 2],
]
SPELLINGS = {
    **{name: CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    **{f"separated by {mark!r}": CLEAN.replace(",", mark) for mark in ";\t|"},
    **{f"lines end in {end!r}": CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\n\n", "\n,,,,\n")},
    "declared separator": "sep=:\n" + CLEAN.replace(",", ":"),
    "European": EUROPEAN,
    "spaces in numbers": EUROPEAN.replace(".", "\u00a0"),
    "thousands": CLEAN.replace("1200.5", '"$1,200.50"').replace("40000", '"40,000"'),
    "a block in two spellings": CLEAN.replace("Pump,P-2", "PUMP ,P-2"),
    "exponents": CLEAN.replace("40000", "4E+04"),
    "padded": CLEAN.replace(",", " ,  "),
    "title and total": "Station parts, rev. 2\n\n" + CLEAN + "Total,,,3130.5,\n",
    "other headers": CLEAN.replace(
        "Block,Part,MTBF (h),Cost,Qty", "SUBSYSTEM,part_number,mttf_hours,Unit price EUR,Needed"
    ),
    "workbook": workbook(ROWS, lambda sheet: [sheet.merge_cells(cells) for cells in ("A1:E1", "A4:A5", "E4:E5")]),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_reads_the_same(read, spelling):
    blocks = read(SPELLINGS[spelling]).project.system.blocks
    parts = [(b.name, b.needed, p.name, p.reliability.mtbf, p.data["cost"]) for b in blocks for p in b.parts]
    assert parts == [
        ("Pump", 1, "P-1", 40000, 1200.5),
        ("Pump", 1, "P-2", 80000, 1900),
        ("Réglage", 2, "V-1", 250000, 30),
    ]


@pytest.mark.parametrize(
    ("header", "text", "options", "value"),
    [
        ("Reliability", "99.9%", {}, 0.999),
        ("Reliability (%)", "99.9", {}, 0.999),
        ("Reliability", "99,900", {}, 0.999),
        ("Reliability (%)", "90..95", {}, {"interval": [0.9, 0.95]}),
        ("MTBF [years]", "5", {}, {"mtbf": 43800}),
        ("MTBF", "5 years", {}, {"mtbf": 43800}),
        ("FIT", "4000", {}, {"fit": 4000}),
        ("Failure rate (per 10^6 h)", "4", {}, {"failure_rate": 4e-6}),
        ("Failure rate (per 1000 hours)", "1.5", {}, {"failure_rate": 1.5e-3}),
        ("Failure rate (%/1000h)", "1.5", {}, {"failure_rate": 1.5e-5}),
        ("Failure rate per hour", "4e-6", {}, {"failure_rate": 4e-6}),
        ("Failure rate", "4", {"rate_unit": "fit"}, {"fit": 4}),
        ("FIT", "1,200", {"decimal_mark": ","}, {"fit": 1.2}),
    ],
)
def test_reliability_in_its_unit(read, header, text, options, value):
    assert (
        read(f"Part;{header}\nA;{text}\n", **options).project.to_dict()["system"]["blocks"][0]["parts"][0][
            "reliability"
        ]
        == value
    )


def test_a_cell_formatted_as_percent_is_not_divided_twice(read):
    content = workbook(
        [["Part", "Reliability (%)"], ["A", 0.999]], lambda sheet: setattr(sheet["B2"], "number_format", "0.0%")
    )
    assert read(content).project.system.blocks[0].parts[0].reliability == 0.999


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("250000", "N/A"), 'row 4, column "MTBF (h)"'),
        (CLEAN.replace("1900", ""), 'row 3, column "Cost": is blank'),
        (CLEAN.replace("1200.5", "1200,5"), "row 2 has 6 cells"),
        (CLEAN.replace("1900,1", "1900,2"), "differs from row 2"),
        (CLEAN.replace("P-2", "P-1"), 'row 3, column "Part": duplicate name'),
        (CLEAN.replace("1900", "1.9k"), "write it out in full"),
        (CLEAN.replace("1900", "$19").replace(",30", ",€30"), "nothing is converted"),
        (CLEAN.replace("MTBF (h)", "Failure rate"), "--rate-unit"),
        (CLEAN.replace("(h)", "(cycles)"), '"cycles" is not known'),
        (CLEAN.replace("P-2", '"P-2'), "quotation mark"),
        ("Part;FIT;Cost\nA;5;1.200\n", "could be 1.2 or 1200"),
        ("Part,Reliability\nA,0.9\nB,1.2\n", 'row 3, column "Reliability": must be from 0 to 1'),
        ("Part,Reliability (%)\nA,0.9\n", "headed as percent"),
        ("Part,FIT\nA,nan\n", "not a number"),
        ("Block,Parent,FIT\nA,B,1\nB,A,1\n", "inside itself"),
        ("Foo,Bar\n1,2\n", "no column names the parts"),
        ("", "empty"),
        (CLEAN.encode() + b"Fan,\xff,1,1,1", "damaged"),
        (b"PK\x03\x04 cut off", "not a readable"),
        (workbook([*ROWS, ["Fan", "F", "#NUM!", 1]]), 'cell C7, column "MTBF": holds the error #NUM!'),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_refused_with_its_place(read, content, message):
    with pytest.raises(core.InputError) as refusal:
        read(content)
    assert message in str(refusal.value)


def test_other_columns_are_left_out_unless_mapped(read):
    content = "Part,FIT,Rack units\nA,5,2\n"
    assert read(content).notices == ['Left out: the column "Rack units".']
    assert read(content, columns={"Rack units": "rack"}, limits={"rack": 9}).project.resources[0].limit == 9


def test_a_list_of_obsolete_components(read):
    header = "Component,Failure rate (per year),Failure cost,Energy cost,Challenger,Energy saving (%),Price\n"
    (drive, fan) = read(
        header + "Drive,0.2,5000,3000,VFD-2,12,4100\n,,,,VFD-3,15,5000\nFan,0.1,10,20,,,\n"
    ).project.components
    assert [(new.name, new.energy_saving) for new in drive.challengers] == [("VFD-2", 0.12), ("VFD-3", 0.15)]
    assert (drive.failures_per_year, fan.challengers) == (0.2, ())


def test_outsize_files_are_refused(read, monkeypatch):
    monkeypatch.setattr("core.files.sheets.workbook.LARGEST_UNPACKED", 10**6)
    monkeypatch.setattr("core.files.sheets.sheet.MOST_ROWS", 200)
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sheet.xml", " " * 2 * 10**6)
    for content, message in ((stream.getvalue(), "unpacks to more"), (CLEAN * 60, "200 rows")):
        with pytest.raises(core.InputError, match=message):
            read(content)


def assert_comes_back(project, path):
    core.export_parts(project, path)
    back = core.import_parts(path).project
    defaults = {"exclude_defaults": True, "warnings": False}
    assert back.system.model_dump(**defaults) == project.system.model_dump(**defaults)
    assert back.components == project.components
    assert [(r.name, r.unit) for r in back.resources] == [(r.name, r.unit) for r in project.resources if not r.formula]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("name", resources.known_answers())
def test_an_example_comes_back_the_same(name, suffix, tmp_path):
    assert_comes_back(example(name), tmp_path / f"parts.{suffix}")


@given(generators)
def test_any_table_comes_back_the_same(tmp_path, rng):
    data = replacement_project(rng) if rng.random() < 0.3 else redundancy_project(rng, most_designs=60)
    if "system" in data:
        data["system"]["name"] = rng.choice(["=1+2", "Plant; north", '"A"'])
    assert_comes_back(core.Project.from_dict(data), tmp_path / "parts.csv")


def test_the_template_imports_once_it_is_filled(read, tmp_path):
    export_template("redundancy", tmp_path / "blank.csv")
    project, _ = read((tmp_path / "blank.csv").read_bytes() + b"Pump,P,,40000,5,2\r\n")
    assert core.solve(project).status == "optimal"


PIECES = [
    *'",;\n\t.%-0159',
    "Part",
    "Block",
    "Parent",
    "Reliability",
    "MTBF",
    "Challenger",
    "Links",
    "Max",
    "1e999",
    "..",
    "±",
    "€",
    "\xff",
]


@given(
    st.sampled_from([CLEAN, EUROPEAN, ""]),
    st.lists(st.tuples(st.integers(0, 130), st.integers(0, 9), st.sampled_from(PIECES)), max_size=8),
)
def test_any_text_ends_in_a_project_or_a_clear_error(read, text, edits):
    for at, length, piece in edits:
        text = text[:at] + piece + text[at + length :]
    with suppress(core.InputError):
        assert read(text).project.to_dict()["format"] == "ninefold"


@given(st.binary(max_size=60), st.integers(0, 6000))
def test_any_bytes_end_in_a_project_or_a_clear_error(read, noise, at):
    for content in (noise, SPELLINGS["workbook"][:at] + noise + SPELLINGS["workbook"][at + len(noise) :]):
        with suppress(core.InputError):
            assert read(content).project.system.blocks


def test_a_rate_unit_never_overrides_the_headers_own(read):
    with pytest.raises(core.InputError, match="states its own unit"):
        read("Part,Failure rate (per month)\nA,2\n", rate_unit="hour")
