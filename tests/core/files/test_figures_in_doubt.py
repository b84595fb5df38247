"""Figures that are easy to misread. Each is read rightly, or named in a notice, or refused."""

import pytest
from support.workbooks import WORKBOOKS, Rich, Table, as_ods, as_xlsx, labelled

import core
from core.model.plausibility import typical_life
from core.model.readiness import all_parts


def figures(project):
    return [each for part in all_parts(project) for each in (typical_life(part.reliability), part.data.get("cost"))]


@pytest.mark.parametrize(
    ("text", "columns", "wanted"),
    [
        ("Part;MTBF\nA;50k\n", {}, [50_000, None]),
        ("Part;MTBF;Cost\nA;900;10^5\nB;900;10⁴\n", {}, [900, 100_000, 900, 10_000]),
        ("Part;Ref Des;Total FIT;Total cost\nA;R1-R4;4000;8\n", {}, [10**6, 2]),
        ("Part;Qty;Total FIT\nA;2 pcs;2000\n", {}, [10**6, None]),
        ("Part;Qty;MTBF;Total cost;Pack size\nA;4;900;8;100\n", {"Pack size": "pack"}, [900, 2]),
        ("Part;Failure rate (x10^-6)\nA;4\n", {"Failure rate": "rate:fpmh"}, [250_000, None]),
        ("Part;MTBF (x1000)\nA;4\n", {"MTBF": "mtbf:kh"}, [4000, None]),
        ("Part;Life (total years)\nA;2\n", {"Life": "mtbf"}, [17_520, None]),
        ("Part;MTBF;Status\nA;900;Fitted\nB;800;DNP\n", {"Status": "unfitted"}, [900, None]),
        ("Part;MTBF\nA;9000000\nB;2\nC;2\n", {}, [9e6, None, 2, None, 2, None]),
    ],
)
def test_what_is_read_rightly(read, text, columns, wanted):
    assert figures(read(text, columns=columns).project) == pytest.approx(wanted)


@pytest.mark.parametrize("write", WORKBOOKS)
def test_a_raised_digit_in_a_price_is_a_power(read, write):
    table = Table([["Part", "MTBF", "Cost"], ["A", 900, Rich([("10", ""), ("5", "raised")])]])
    assert figures(read(write(table)).project) == [900, 100_000]


REPLACING = "Component;Failure rate (per year);Failure cost ({});Energy cost ({});Challenger;Price (€)\nA;1;5;3;B;9\n"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Part;MTBF;MTTR;Lead time\nA;900;4;4 to 8\n", "is it in hours"),
        ("Part;MTBF;MTTR;Cost\nA;900;4;2x120\n", '"2x120" is not a number'),
        ("Part;MTBF;MTTR;Weight\nA;900;4;1/2\n", '"1/2" is not a number'),
        ("Part;MTBF;MTTR;Rating (mW);Load (MW)\nA;900;4;5;5\n", "nothing is converted"),
        ("Part;Reliability (%)\nA;99.5\nB;0.95\n", "row 3.*headed as percent"),
        (as_xlsx(Table([["Part", "MTBF", "Qty"], ["Cable", 900, labelled(30, "m")]])), 'cell C2.*shown in "m"'),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_what_is_refused(read, content, cause):
    with pytest.raises(core.InputError, match=cause):
        read(content, study="availability")


def test_a_replacements_money_is_in_one_unit_and_by_the_year(read):
    assert read(REPLACING.format("EUR", "€/year")).project.components[0].energy_cost_per_year == 3
    for units, cause in ((("k€", "€"), "nothing is converted"), (("€", "per month"), "give it for a year")):
        with pytest.raises(core.InputError, match=cause):
            read(REPLACING.format(*units))


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("Part;MTBF\nA;5 years\nB;7\n", "no unit are read as hours"),
        ("Part;MTBF;Cost\nA;900;300\nB;900;1.5 k€\n", "no unit are read as k€"),
        ("Part;FIT\nSkid;30\nA;10\nB;20\n", 'the sum of the rows below: row 2 ("Skid")'),
    ],
)
def test_what_gets_a_notice(read, text, notice):
    assert notice in " ".join(read(text).notices)


def test_subtotals_above_their_rows_are_left_out(read):
    text = "Part,FIT\nPower,73.7\nR,21.4\nC,52.3\nLogic,324.3\nU,310.2\nY,14.1\n"
    assert [part.name for part in all_parts(read(text).project)] == ["R", "C", "U", "Y"]


def test_the_notice_says_when_the_file_names_no_open_sheet(read):
    table = Table([["Part", "FIT"], ["A", 5]])
    for active in (None, "Old"):
        notice = read(as_ods(table, ("Old", "New"), active)).notices[0]
        assert ("does not say which was open" in notice) == (active is None)


@pytest.mark.parametrize("placeholder", ["n/a", "N/A", "-"])
def test_a_placeholder_for_a_lead_time_is_a_blank_with_its_notice(read, placeholder):
    project, notices = read(f"Part;MTBF;MTTR;Lead time (wks)\nA;9000;4;{placeholder}\n", study="availability")
    assert not project.system.blocks[0].parts[0].lead_hours
    assert 'row 2, under "Lead time (wks)" is taken as no wait' in " ".join(notices)
