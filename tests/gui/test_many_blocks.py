"""Block settings as columns, and one edit for a whole selection."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from support.building import plant_data, repaired

from core.model.project import Block

CTRL = Qt.KeyboardModifier.ControlModifier
PUMPS = [("system", "blocks", index) for index in range(13)]


@pytest.fixture
def plant(user):
    """Thirteen blocks, and then a parallel group of two."""
    pair = {"name": "Pair", "arrangement": "parallel", "blocks": [repaired("A"), repaired("B")]}
    user.document.start(plant_data(*(repaired(f"Pump {number}") for number in range(13)), pair))
    return user


def offered(user):
    menu = user.space.centre.rows.columns
    menu.aboutToShow.emit()
    return {each.text(): each for each in menu.actions()}


def column_of(user, title):
    if title not in (column.title for column in user.table.sheet.columns):
        offered(user)[title].trigger()
    return [column.title for column in user.table.sheet.columns].index(title)


def stated(user, key):
    return {
        block.name: getattr(block, key) for _, block in user.document.project.all_blocks() if key in block.to_dict()
    }


def for_pumps(value):
    return {f"Pump {number}": value for number in range(13)}


def test_every_setting_can_be_a_column_and_none_is_until_asked_for(plant):
    usual = [column.key for column in plant.table.sheet.columns]
    assert usual == ["name", "name", "reliability", "mttr", "lead_hours", "cost", "min", "max", "needed", "max_stock"]
    for title in offered(plant):
        column_of(plant, title)
    keys = {column.key for column in plant.table.sheet.columns if not column.of_item}
    assert keys == Block.model_fields.keys() - {"parts", "blocks", "links", "switching"}
    for title in offered(plant):
        assert offered(plant)[title].isChecked()
        offered(plant)[title].trigger()
    assert [column.key for column in plant.table.sheet.columns] == usual
    assert not plant.document.is_modified


def test_asking_for_a_column_brings_the_table_into_sight(plant):
    plant.space.centre.choose("diagram")
    column_of(plant, "Dormancy")
    assert plant.table.isVisible()


def test_thirteen_blocks_go_on_standby_in_one_edit_of_the_table(plant):
    plant.click_cell(1, 0)
    plant.click_cell(13, 0, modifier=Qt.KeyboardModifier.ShiftModifier)
    column = column_of(plant, "Redundancy")
    plant.type("s\n")
    assert stated(plant, "redundancy") == for_pumps("standby")
    assert plant.column(column)[:15] == ["", *["Standby"] * 13, ""]
    plant.press("Ctrl+Z")
    assert (stated(plant, "redundancy"), plant.document.is_modified) == ({}, False)


def test_a_click_on_the_head_sets_every_block_that_takes_the_setting(plant):
    column, heads = column_of(plant, "Common cause (β)"), plant.table.horizontalHeader()
    plant.click_cell(1, column)
    QTest.mouseClick(
        heads.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(heads.sectionViewportPosition(column) + 20, 5)
    )
    plant.type("5%\n")
    assert stated(plant, "common_cause") == for_pumps(0.05) | {"A": 0.05, "B": 0.05}
    assert plant.document.history.count() == 1


def test_a_name_and_an_untouched_cell_are_not_spread(plant):
    plant.click_cell(1, 0)
    plant.click_cell(2, 0, modifier=CTRL)
    plant.type("Fan\n")
    assert plant.column(0)[1:3] == ["Pump 0", "Fan"]
    column = column_of(plant, "Repair crews")
    plant.click_cell(2, column)
    plant.type("2\n")
    plant.click_cell(1, column)
    plant.click_cell(2, column, modifier=CTRL)
    plant.press("F2", "Return")
    assert stated(plant, "crews") == {"Fan": 2}


def test_a_wrong_choice_is_marked_and_the_side_panel_puts_it_right(plant):
    plant.click_cell(1, column := column_of(plant, "Redundancy"))
    plant.type("cold\n")
    assert plant.document.refused[0].cause.startswith('must be one of "active", "standby"')
    plant.click_cell(1, column)
    plant.choose(plant.space.side.block.fields["redundancy",], "standby")
    assert (stated(plant, "redundancy"), plant.document.refused) == ({"Pump 0": "standby"}, [])


def test_a_group_that_becomes_a_network_in_the_table_gets_its_links(plant):
    plant.click_cell(14, column_of(plant, "Configuration"))
    plant.type("net\n")
    assert set(stated(plant, "links")["Pair"]) == {("in", "A"), ("A", "out"), ("in", "B"), ("B", "out")}
    plant.click_cell(1, column_of(plant, "Trains"))
    plant.type("2\n")
    assert stated(plant, "copies") == {}


def test_the_side_panel_sets_the_whole_selection_and_says_where_it_differs(plant):
    fields, selection = plant.space.side.block.fields, plant.document.selection
    selection.choose(PUMPS[:1])
    plant.fill(fields["crews",], "1")
    selection.choose([("system", "blocks", 13), *PUMPS])
    assert (fields["crews",].text(), fields["crews",].placeholderText()) == ("", "they differ")
    assert not fields["name",].isVisible()
    before = plant.document.project
    plant.choose(fields["redundancy",], "standby")
    plant.fill(fields["dormancy",], "10%")
    plant.fill(fields["crews",], "2")
    assert [stated(plant, key) for key in ("redundancy", "dormancy", "crews")] == [*map(for_pumps, ("standby", 0.1, 2))]
    for _ in range(3):
        plant.document.history.undo()
    assert plant.document.project == before


def test_a_box_that_only_some_have_ticked_is_ticked_for_all_and_then_for_none(plant):
    box, selection = plant.space.side.block.fields["mix",], plant.document.selection
    selection.choose(PUMPS[:1])
    box.click()
    selection.choose(PUMPS)
    assert box.checkState() == Qt.CheckState.PartiallyChecked
    box.click()
    assert (stated(plant, "mix"), box.checkState()) == (for_pumps(True), Qt.CheckState.Checked)
    box.click()
    assert (stated(plant, "mix"), box.checkState()) == ({}, Qt.CheckState.Unchecked)
