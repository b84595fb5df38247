import json

import pytest
from support.building import example_data

from core.report.content.bill import STOCK_COLUMN, UNITS_COLUMN


def titles(user):
    return [column.title.replace("\n", " ") for column in user.table.sheet.columns]


def test_from_a_spreadsheet_to_a_spare_on_the_shelf(user, tmp_path):
    user.next_file = tmp_path / "plant.csv"
    user.next_file.write_text("Block,Part,MTBF,MTTR,Lead time (weeks),Cost,Min,Max\nPumps,P,18000,12,10,14000,2,3\n")
    user.in_dialog(user.window.importing.from_file, lambda dialog: dialog.accept())
    goal = user.space.side.goal.fields
    user.choose(goal["goal", "objective"], "min_resource")
    user.fill(goal["goal", "min_availability"], "12 h/year")
    best = user.solve()
    assert (best.status, best.design[0].count, best.design[0].stock) == ("optimal", 2, 1)
    assert "Downtime a year" in user.words_in(user.space.result)

    for column, count in ((UNITS_COLUMN, "3"), (STOCK_COLUMN, "0")):
        user.click_cell(0, column, user.space.tabs.bill)
        user.press("Ctrl+A")
        user.type(count + "\n")
    user.wait()
    down = 1692 / (18000 + 1692)
    assert user.result.unavailability == pytest.approx(down**3)
    assert user.result.unavailability > best.unavailability


def test_typing_a_repaired_block_with_a_demand(user):
    user.window.file_commands.new_availability.trigger()
    user.type("Pumps\tP-50\t20000\t2 days\t6 weeks\t900\n")
    user.click_cell(1, 0)
    user.fill(user.space.side.block.fields["demand",], "100")
    user.click_cell(1, titles(user).index("Capacity"))
    user.type("50\t\t\t3\n")
    part = {"name": "P-50", "reliability": {"mtbf": 20000}, "mttr": 48, "lead_hours": 1008, "capacity": 50}
    assert user.document.draft["system"]["blocks"][0]["parts"] == [part | {"data": {"cost": 900}}]
    assert (user.cell(1, 3), user.cell(1, titles(user).index("Min"))) == ("2 days", "2")
    user.click_cell(0, 0)
    user.fill(user.space.side.block.fields["copies",], "1..2")
    user.solve()
    assert user.column(1, user.space.tabs.bill)[0] == "2 trains, 1 needed"
    assert user.column(UNITS_COLUMN, user.space.tabs.bill)[1] == "3 × 50 % per train"


def test_changing_the_kind_of_study_loses_nothing(user, tmp_path):
    user.open("data-centre")
    repaired = titles(user)
    user.choose(user.space.side.goal.fields["study",], "redundancy")
    assert set(repaired) - set(titles(user)) == {"MTBF or rate", "Repair time", "Lead time", "Repair cost", "Max stock"}
    user.choose(user.space.side.goal.fields["study",], "availability")
    user.next_file = tmp_path / "saved.json"
    user.window.files.save()
    assert json.loads(user.next_file.read_text(encoding="utf-8")) == example_data("data-centre")


def test_a_mission_stays_in_version_1_after_a_look_at_the_other_kind(user):
    user.open("pump-station")
    before = user.document.project.to_dict()
    user.choose(user.space.side.goal.fields["study",], "availability")
    assert "mttr: is missing" in str(user.document.faults[0])
    user.choose(user.space.side.goal.fields["study",], "redundancy")
    assert user.document.project.to_dict() == before
    assert before["version"] == 1
