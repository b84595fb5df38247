import pytest
from hypothesis import given, settings
from support.building import generators
from support.random_plants import plant_project

import core

LIST = (
    "Block,Part,MTBF (years),MTTR,Lead time (weeks),Repair cost,Rating (kW),Load (kW),Cost\n"
    "Pump,P-1,2..3,8,6,900,50,100,4000\nPump,P-2,4,2 days,,,100,,7000\n"
)


def test_a_list_with_repair_data(read):
    project, notices = read(LIST, study="availability")
    (pump,) = project.to_dict()["system"]["blocks"]
    first = {"name": "P-1", "reliability": {"mtbf": {"interval": [17520, 26280]}}, "mttr": 8, "lead_hours": 1008}
    assert pump["parts"][0] == first | {"repair_cost": 900, "capacity": 50, "data": {"cost": 4000}}
    assert (pump["demand"], pump["parts"][1]["mttr"], project.objective) == (100, 48, "max_availability")
    assert any('row 3, under "Lead time (weeks)" is taken as no wait' in notice for notice in notices)
    assert core.solve(project).status == "optimal"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LIST.replace(" (weeks)", ""), "is it in hours, days, weeks or months?"),
        (LIST.replace("Load (kW)", "Load (MW)"), "nothing is converted"),
        (LIST.replace(",8,", ",,"), 'row 2, column "MTTR": is blank'),
        (LIST.replace(",8,", ",0,"), 'row 2, column "MTTR": must be above 0'),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(core.InputError) as refusal:
        read(text, study="availability")
    assert message in str(refusal.value)


def test_a_unit_can_be_given_with_the_role(read):
    project, _ = read(LIST.replace(" (weeks)", ""), study="availability", columns={"Lead time": "lead_hours:days"})
    assert project.system.blocks[0].parts[0].lead_hours == 144


def test_repair_data_never_stops_a_missions_import(read):
    project, notices = read(LIST.replace(",8,", ",soon,"), mission_hours=100)
    assert project.system.blocks[0].parts[0].mttr is None
    assert '"MTTR"' in notices[0]
    assert read(LIST, mission_hours=100).project.system.blocks[0].parts[0].mttr == 8


@settings(max_examples=settings().max_examples // 3)
@given(generators)
def test_an_export_imports_back_the_same(tmp_path_factory, rng):
    project = core.Project.from_dict(plant_project(rng, most_designs=200))
    path = tmp_path_factory.mktemp("export") / rng.choice(["parts.csv", "parts.xlsx"])
    core.export_parts(project, path)
    assert (
        core.import_parts(path, study=project.study).project.system.to_dict()
        == {"arrangement": "series"} | project.system.to_dict()
    )
